package dev.berth.it.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;

/** A response as it came, with only its chunking undone. */
@SuppressWarnings("ArrayRecordComponent") // Replies are read, never compared whole.
public record RawReply(String statusLine, List<Map.Entry<String, String>> headers, byte[] body) {
    public int status() {
        return Integer.parseInt(statusLine.split(" ")[1]);
    }

    /** The first value of a header, or null. */
    public String header(String name) {
        return values(name).stream().findFirst().orElse(null);
    }

    public List<String> values(String name) {
        return headers.stream()
                .filter(header -> header.getKey().equalsIgnoreCase(name))
                .map(Map.Entry::getValue)
                .toList();
    }

    public String text() {
        return new String(body, UTF_8);
    }

    @Override
    public String toString() {
        return statusLine + "\n" + headers + "\n" + text();
    }
}
