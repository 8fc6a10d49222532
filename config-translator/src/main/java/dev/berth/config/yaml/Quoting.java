package dev.berth.config.yaml;

import dev.berth.config.text.Octets;
import java.util.Base64;
import java.util.regex.Pattern;

/** Writes a byte string as a YAML scalar, with no more punctuation than it needs. */
final class Quoting {
    /** What YAML 1.1 or 1.2 would read as something other than text. */
    private static final Pattern OTHER_TYPE =
            Pattern.compile("(?i)y|n|yes|no|on|off|true|false|null|~|<<|=|[-+]?\\.(inf|nan)|[-+]?0[xob][\\da-f_]+"
                    + "|[-+]?[\\d_:]*\\.?[\\d_]*(e[-+]?\\d+)?|\\d{4}-\\d\\d?-\\d\\d?([t ].*)?");

    private static final int LONGEST_OTHER_TYPE = 40;

    private Quoting() {}

    /** {@code inFlow} is for a place between brackets or braces, where commas and brackets mean something. */
    static String of(String octets, boolean inFlow) {
        String text = Octets.toText(octets);
        if (!Octets.fromText(text).equals(octets)) {
            return "!!binary " + Base64.getEncoder().encodeToString(Octets.toBytes(octets));
        }
        if (!text.codePoints().allMatch(Quoting::isPrintable)) {
            return escaped(text);
        }
        return isPlain(text, inFlow) ? text : "'" + text.replace("'", "''") + "'";
    }

    /** Double quotes, in the form that JSON and YAML share. */
    static String escaped(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(c -> {
            switch (c) {
                case '"', '\\' -> quoted.append('\\').append((char) c);
                case '\n' -> quoted.append("\\n");
                case '\t' -> quoted.append("\\t");
                default -> quoted.append(isPrintable(c) ? Character.toString(c) : String.format("\\u%04x", c));
            }
        });
        return quoted.append('"').toString();
    }

    private static boolean isPrintable(int c) {
        return (c >= ' ' && c <= '~') || (c > 0xa0 && c != 0x2028 && c != 0x2029 && c != 0xfeff && (c | 1) != 0xffff);
    }

    private static boolean isPlain(String text, boolean inFlow) {
        if (text.isEmpty() || "-?:,[]{}#&*!|>'\"%@` ".indexOf(text.charAt(0)) >= 0 || text.startsWith("...")) {
            return false;
        }
        if (text.endsWith(" ") || text.endsWith(":") || text.contains(": ") || text.contains(" #")) {
            return false;
        }
        if (inFlow && text.chars().anyMatch(c -> ",[]{}?:".indexOf(c) >= 0)) {
            return false;
        }
        return text.length() > LONGEST_OTHER_TYPE
                ? !Character.isDigit(text.charAt(0))
                : !OTHER_TYPE.matcher(text).matches();
    }
}
