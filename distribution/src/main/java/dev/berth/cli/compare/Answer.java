package dev.berth.cli.compare;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a server said to a probe.
 *
 * @param status 0 if it gave no answer
 * @param headers by their names in lower case
 * @param body as a byte string, unpacked; with no status, the reason why there is none
 * @param certificate the subject and fingerprint of the one shown, if any
 */
record Answer(
        int status,
        Map<String, List<String>> headers,
        String body,
        @Nullable String certificate) {
    static Answer none(String reason) {
        return new Answer(0, Map.of(), reason, null);
    }

    boolean isMissing() {
        return status == 0;
    }
}
