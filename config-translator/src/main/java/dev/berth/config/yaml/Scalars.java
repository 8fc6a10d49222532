package dev.berth.config.yaml;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import dev.berth.config.text.Octets;
import java.util.Map;

/** Reads the values that YAML holds as one scalar. Each method throws {@link InvalidValueException}. */
final class Scalars {
    private static final Map<String, Boolean> FLAGS =
            Map.of("true", true, "on", true, "yes", true, "false", false, "off", false, "no", false);

    private Scalars() {}

    static Object read(Value value, Form form, String serverRoot) {
        if (!(value instanceof Value.Scalar scalar) || scalar.isNull()) {
            throw mismatch("a single value", value);
        }
        String text = scalar.text();
        if (form instanceof Form.Choice choice) {
            return word(text, choice.constants());
        }
        if (form instanceof Form.Parsed parsed) {
            return Forms.call(() -> parsed.parse().invoke(null, text));
        }
        return switch ((Form.Atom) form) {
            case TEXT -> text;
            case FILE_NAME -> FileKeys.resolve(serverRoot, text);
            case FLAG -> flag(text);
            case INT -> Integer.valueOf((int) number(text, Integer.MIN_VALUE, Integer.MAX_VALUE));
            case LONG -> Long.valueOf(number(text, Long.MIN_VALUE, Long.MAX_VALUE));
        };
    }

    static Object word(String text, Map<String, Object> words) {
        Object constant = words.get(Octets.lower(text));
        if (constant == null) {
            throw new InvalidValueException("'" + text + "' is not one of " + String.join(", ", words.keySet())
                    + Nearest.hint(text, words.keySet()));
        }
        return constant;
    }

    private static boolean flag(String text) {
        Boolean flag = FLAGS.get(Octets.lower(text));
        if (flag == null) {
            throw new InvalidValueException("'" + text + "' is neither true nor false");
        }
        return flag;
    }

    private static long number(String text, long least, long most) {
        long number;
        try {
            number = Long.parseLong(text);
        } catch (NumberFormatException e) {
            throw new InvalidValueException("'" + text + "' is not a whole number");
        }
        if (number < least || number > most) {
            throw new InvalidValueException(text + " is too large");
        }
        return number;
    }

    static InvalidValueException mismatch(String expected, Value found) {
        String what = found instanceof Value.Sequence ? "a list" : "keys";
        if (found instanceof Value.Scalar scalar) {
            what = scalar.isNull() ? "nothing" : "'" + scalar.text() + "'";
        }
        return new InvalidValueException("expected " + expected + ", but found " + what);
    }
}
