package dev.berth.config.text;

import java.util.HexFormat;
import java.util.function.IntPredicate;

/** Percent-encoding of byte strings, with httpd's lower-case hex digits. */
public final class Percent {
    private Percent() {}

    /** Encodes a decoded path for use in a URL, leaving what httpd leaves. */
    public static String encodePath(String path) {
        return encode(path, c -> "$-_.+!*'(),:;@&=/~".indexOf(c) >= 0);
    }

    /** Encodes every byte but letters, digits and those that {@code keep} accepts. */
    public static String encode(String octets, IntPredicate keep) {
        StringBuilder out = new StringBuilder(octets.length() + 8);
        for (int i = 0; i < octets.length(); i++) {
            char c = octets.charAt(i);
            if ((c < 0x80 && Character.isLetterOrDigit(c)) || keep.test(c)) {
                out.append(c);
            } else {
                out.append('%').append(HexFormat.of().toHexDigits((byte) c));
            }
        }
        return out.toString();
    }

    /** Decodes each well-formed escape, and leaves any other percent sign as it is. */
    public static String decode(String octets) {
        return decode(octets, c -> true);
    }

    /** Decodes the escapes of the bytes that {@code wanted} accepts. */
    public static String decode(String octets, IntPredicate wanted) {
        if (octets.indexOf('%') < 0) {
            return octets;
        }
        StringBuilder out = new StringBuilder(octets.length());
        for (int i = 0; i < octets.length(); i++) {
            int value = escapeAt(octets, i);
            if (value >= 0 && wanted.test(value)) {
                out.append((char) value);
                i += 2;
            } else {
                out.append(octets.charAt(i));
            }
        }
        return out.toString();
    }

    /** The byte that the escape at {@code index} stands for, or -1 if none starts there. */
    public static int escapeAt(String octets, int index) {
        boolean escape = octets.charAt(index) == '%'
                && index + 2 < octets.length()
                && HexFormat.isHexDigit(octets.charAt(index + 1))
                && HexFormat.isHexDigit(octets.charAt(index + 2));
        return escape ? HexFormat.fromHexDigits(octets, index + 1, index + 3) : -1;
    }
}
