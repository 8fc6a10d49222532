package dev.berth.config.logs;

import dev.berth.config.text.InvalidValueException;
import java.util.ArrayList;
import java.util.List;

/**
 * One {@code %} item of an access or error log's format, taken apart.
 *
 * @param flags the signs between the percent sign and the letter
 * @param numbers the numbers there: statuses, or a log level
 * @param argument what stands in braces
 * @param name a letter, or a caret and two
 * @param end where the format goes on
 */
record Placeholder(String flags, List<Integer> numbers, String argument, String name, int end) {
    private static final int LARGEST_NUMBER = 99_999;

    static Placeholder read(String format, int percent, String knownFlags) {
        StringBuilder flags = new StringBuilder();
        List<Integer> numbers = new ArrayList<>();
        String argument = "";
        int at = percent + 1;
        while (at < format.length()) {
            char c = format.charAt(at);
            if (knownFlags.indexOf(c) >= 0) {
                flags.append(c);
                at++;
            } else if (c == '{') {
                int close = format.indexOf('}', at);
                if (close < 0) {
                    throw new InvalidValueException("the log format has a { with no }");
                }
                argument = format.substring(at + 1, close);
                at = close + 1;
            } else if (isDigit(format, at)) {
                int number = 0;
                while (isDigit(format, at)) {
                    number = Math.min(LARGEST_NUMBER, 10 * number + format.charAt(at++) - '0');
                }
                numbers.add(number);
            } else {
                int end = Math.min(format.length(), at + (c == '^' ? 3 : 1));
                return new Placeholder(
                        flags.toString(), List.copyOf(numbers), argument, format.substring(at, end), end);
            }
        }
        throw new InvalidValueException(
                "the log format ends in the middle of a field; double a percent sign that stands for itself");
    }

    private static boolean isDigit(String text, int index) {
        return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }
}
