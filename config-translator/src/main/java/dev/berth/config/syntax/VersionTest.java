package dev.berth.config.syntax;

import dev.berth.config.regex.MatchLimitException;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The heading of an IfVersion section. */
final class VersionTest {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}(\\.\\d{0,9}){0,2}");

    private VersionTest() {}

    static boolean holds(List<String> args, String version) {
        if (args.isEmpty() || args.size() > 2) {
            throw new InvalidValueException("takes [[!]OPERATOR] VERSION");
        }
        String operator = args.size() == 2 ? args.get(0) : "=";
        boolean negated = operator.length() > 1 && operator.startsWith("!");
        return holds(negated ? operator.substring(1) : operator, args.get(args.size() - 1), version) != negated;
    }

    private static boolean holds(String operator, String operand, String version) {
        return switch (operator) {
            case "=", "==" ->
                operand.startsWith("/") ? matches(unslashed(operand), version) : compare(version, operand) == 0;
            case "~" -> matches(operand, version);
            case "<" -> compare(version, operand) < 0;
            case "<=" -> compare(version, operand) <= 0;
            case ">" -> compare(version, operand) > 0;
            case ">=" -> compare(version, operand) >= 0;
            default -> throw new InvalidValueException("'" + operator + "' is not one of =, <, <=, >, >= and ~");
        };
    }

    private static String unslashed(String operand) {
        if (operand.length() < 2 || !operand.endsWith("/")) {
            throw new InvalidValueException("the pattern " + operand + " lacks its closing /");
        }
        return operand.substring(1, operand.length() - 1);
    }

    private static boolean matches(String pattern, String version) {
        try {
            return Regex.parse(pattern).find(version) != null;
        } catch (MatchLimitException e) {
            throw new InvalidValueException("the pattern takes too many steps to match; simplify it");
        }
    }

    private static int compare(String left, String right) {
        return Arrays.compare(parts(left), parts(right));
    }

    private static int[] parts(String version) {
        if (!NUMBER.matcher(version).matches()) {
            throw new InvalidValueException("'" + version + "' is not a version; write MAJOR[.MINOR[.PATCH]]");
        }
        String[] written = version.split("\\.", -1);
        int[] parts = new int[3];
        for (int i = 0; i < written.length; i++) {
            parts[i] = written[i].isEmpty() ? 0 : Integer.parseInt(written[i]);
        }
        return parts;
    }
}
