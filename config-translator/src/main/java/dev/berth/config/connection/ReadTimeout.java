package dev.berth.config.connection;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Textual;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How long a client may take over one stage of a request, written as in RequestReadTimeout: "20-40,MinRate=500".
 *
 * @param seconds the time allowed at first; 0 for no limit
 * @param maxSeconds the most that the data received can raise it to; 0 for no limit
 * @param minRate the bytes that earn another second; 0 if none do
 */
public record ReadTimeout(int seconds, int maxSeconds, int minRate) implements Textual {
    public static final ReadTimeout NONE = new ReadTimeout(0, 0, 0);

    private static final Pattern FORM = Pattern.compile("(?i)(\\d{1,9})(?:-(\\d{1,9}))?(?:,minrate=(\\d{1,9}))?");

    public static ReadTimeout parse(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new InvalidValueException("'" + text + "' is not of the form SECONDS[-MOST][,MinRate=BYTES]");
        }
        ReadTimeout timeout = new ReadTimeout(number(form.group(1)), number(form.group(2)), number(form.group(3)));
        if (timeout.minRate == 0 && (form.group(2) != null || form.group(3) != null)) {
            throw new InvalidValueException("'" + text + "' needs a MinRate above 0");
        }
        if (timeout.maxSeconds != 0 && timeout.maxSeconds <= timeout.seconds) {
            throw new InvalidValueException("in '" + text + "' the second time must be longer than the first");
        }
        return timeout;
    }

    private static int number(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    public boolean isLimited() {
        return seconds > 0;
    }

    /** The time allowed for the whole stage, once so many bytes of it have arrived. */
    public long millisAfter(long bytes) {
        long earned = seconds * 1000L + (minRate == 0 ? 0 : bytes * 1000 / minRate);
        return maxSeconds == 0 ? earned : Math.min(earned, maxSeconds * 1000L);
    }

    @Override
    public String text() {
        return seconds + (maxSeconds == 0 ? "" : "-" + maxSeconds) + (minRate == 0 ? "" : ",MinRate=" + minRate);
    }
}
