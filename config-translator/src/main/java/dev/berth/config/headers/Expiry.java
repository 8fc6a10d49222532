package dev.berth.config.headers;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** When an answer goes stale: some seconds after the request, or after its file was last changed. */
public record Expiry(boolean fromModification, long seconds) implements Textual {
    private static final long LONGEST = 1000L * Unit.YEARS.seconds;
    private static final Pattern CODE = Pattern.compile("[AM]\\s*([-+]?\\d{1,10})?.*", Pattern.DOTALL);
    private static final Pattern NUMBER = Pattern.compile("(\\d{1,10})(\\D.*)?");

    /** httpd knows a unit by its first letter or two. */
    private enum Unit {
        YEARS("y", 365 * 86_400),
        MONTHS("mo", 30 * 86_400),
        WEEKS("w", 7 * 86_400),
        DAYS("d", 86_400),
        HOURS("h", 3600),
        MINUTES("mi", 60),
        SECONDS("s", 1);

        private final String prefix;
        private final int seconds;

        Unit(String prefix, int seconds) {
            this.prefix = prefix;
            this.seconds = seconds;
        }
    }

    public Expiry {
        if (seconds > LONGEST) {
            throw new InvalidValueException("an expiry may lie at most 1000 years ahead");
        }
    }

    /** Reads "access plus 1 month 2 days", or the short forms "A300" and "M300". */
    public static Expiry parse(String text) {
        Matcher code = CODE.matcher(text);
        if (code.matches()) {
            return new Expiry(text.charAt(0) == 'M', code.group(1) == null ? 0 : Long.parseLong(code.group(1)));
        }
        Deque<String> words =
                new ArrayDeque<>(List.of(Octets.lower(text).strip().split("\\s+")));
        String base = words.remove();
        if (!base.startsWith("a") && !base.startsWith("n") && !base.startsWith("m")) {
            throw new InvalidValueException("an expiry begins with access, now or modification, not '" + base + "'");
        }
        if (!words.isEmpty() && words.element().startsWith("p")) {
            words.remove();
        }
        long seconds = 0;
        while (!words.isEmpty() && seconds <= LONGEST) {
            seconds += number(words.remove()) * unit(words.isEmpty() ? "" : words.remove()).seconds;
        }
        return new Expiry(base.startsWith("m"), seconds);
    }

    private static long number(String word) {
        Matcher number = NUMBER.matcher(word);
        if (!number.matches()) {
            throw new InvalidValueException("'" + word + "' stands where a number of up to ten digits belongs");
        }
        return Long.parseLong(number.group(1));
    }

    private static Unit unit(String word) {
        for (Unit unit : Unit.values()) {
            if (word.startsWith(unit.prefix)) {
                return unit;
            }
        }
        throw new InvalidValueException(
                "a number needs years, months, weeks, days, hours, minutes or seconds after it, not '" + word + "'");
    }

    @Override
    public String text() {
        if (seconds < 0) {
            return (fromModification ? "M" : "A") + seconds;
        }
        Unit largest = Stream.of(Unit.values())
                .filter(unit -> seconds >= unit.seconds && seconds % unit.seconds == 0)
                .findFirst()
                .orElse(Unit.SECONDS);
        long count = seconds / largest.seconds;
        String unit = Octets.lower(largest.name());
        return (fromModification ? "modification" : "access") + " plus " + count + " "
                + (count == 1 ? unit.substring(0, unit.length() - 1) : unit);
    }
}
