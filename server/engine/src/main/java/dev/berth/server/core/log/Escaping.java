package dev.berth.server.core.log;

import dev.berth.config.text.Octets;
import java.util.HexFormat;

/** Keeps what a client sent from forging a line or a field, with httpd's backslash escapes. */
final class Escaping {
    private Escaping() {}

    static String forAccessLog(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (!isPlain(value.charAt(i), true)) {
                StringBuilder out = new StringBuilder();
                append(out, value, true);
                return out.toString();
            }
        }
        return value;
    }

    /** Here httpd leaves quotes as they are. */
    static void appendForErrorLog(StringBuilder out, String value) {
        append(out, value, false);
    }

    private static boolean isPlain(char c, boolean quotes) {
        return c >= ' ' && c <= '~' && c != '\\' && !(quotes && c == '"');
    }

    private static void append(StringBuilder out, String value, boolean quotes) {
        int plainFrom = 0;
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (isPlain(c, quotes)) {
                continue;
            }
            out.append(value, plainFrom, i);
            if (c > 0xff) {
                // Java text, such as an exception's message, rather than bytes.
                append(out, Octets.fromText(value.substring(i)), quotes);
                return;
            }
            int named = "\b\n\r\t\13\\\"".indexOf(c);
            if (named >= 0) {
                out.append('\\').append("bnrtv\\\"".charAt(named));
            } else {
                out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
            }
            plainFrom = i + 1;
        }
        out.append(plainFrom == 0 ? value : value.substring(plainFrom));
    }
}
