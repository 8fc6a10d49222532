package dev.berth.config.regex;

import org.jspecify.annotations.Nullable;

/** Reads the constructs that stand for one byte: escapes and bracketed classes. */
final class ByteSyntax {
    private static final ByteSet OCTAL = ByteSet.ranges("07");
    private static final ByteSet HEX = ByteSet.ranges("09AFaf");
    private static final ByteSet ALPHANUMERIC = ByteSet.ranges("09AZaz");
    /** Unicode's general categories, in the order of {@link Character#getType}. */
    private static final String CATEGORIES = "CnLuLlLtLmLoMnMeMcNdNlNoZsZlZpCcCf--CoCsPdPsPePcPoSmScSkSoPiPf";

    private final Cursor in;
    private boolean quoting;

    ByteSyntax(Cursor in) {
        this.in = in;
    }

    /** Passes any {@code \Q} and {@code \E}, and tells whether the next byte is quoted. */
    boolean quoted() {
        while (true) {
            if (in.take("\\E")) {
                quoting = false;
            } else if (!quoting && in.take("\\Q")) {
                quoting = true;
            } else {
                return quoting && in.peek() != Cursor.END;
            }
        }
    }

    /** After a backslash: a set such as {@code \d}, if one stands here. */
    @Nullable
    ByteSet namedSet() {
        if (!in.seesOneOf("dDwWsShHvVpP")) {
            return null;
        }
        char letter = in.next("a letter");
        ByteSet set = switch (Character.toLowerCase(letter)) {
            case 'd' -> ByteSet.DIGIT;
            case 'w' -> ByteSet.WORD;
            case 's' -> ByteSet.SPACE;
            case 'h' -> ByteSet.HORIZONTAL_SPACE;
            case 'v' -> ByteSet.VERTICAL_SPACE;
            default -> property(in.take("{") ? in.takeUntil('}') : String.valueOf(in.next("a property")));
        };
        return Character.isUpperCase(letter) ? set.inverse() : set;
    }

    /** Outside UTF mode PCRE takes each byte for the Latin-1 character. */
    private ByteSet property(String written) {
        boolean negated = written.startsWith("^");
        String name = negated ? written.substring(1) : written;
        if (!(name.length() == 1 || name.length() == 2)
                || !Character.isUpperCase(name.charAt(0))
                || !CATEGORIES.contains(name)) {
            throw in.unsupported("the Unicode property \\p{" + written + "}, only general categories such as L and Nd");
        }
        ByteSet set = ByteSet.NONE;
        for (int value = 0; value < 256; value++) {
            if (CATEGORIES.startsWith(name, 2 * Character.getType(value)) != negated) {
                set = set.or(ByteSet.of(value));
            }
        }
        return set;
    }

    /** After a backslash: the byte that the escape stands for. */
    int escapedByte() {
        if (in.seesOneOf("01234567")) {
            return number(in.takeWhile(OCTAL, 3), 8);
        }
        char c = in.next("a character after its last backslash");
        return switch (c) {
            case 'a' -> 7;
            case 'e' -> 27;
            case 'f' -> '\f';
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            case 'c' -> control();
            case 'o' -> braced(OCTAL, 8);
            case 'x' -> in.sees("{") ? braced(HEX, 16) : number("0" + in.takeWhile(HEX, 2), 16);
            case '8', '9' -> c;
            default -> {
                if (ALPHANUMERIC.contains(c)) {
                    throw in.error("\\" + c + " has no meaning here");
                }
                yield c;
            }
        };
    }

    private int control() {
        char c = in.next("a letter after \\c");
        if (c < ' ' || c > '~') {
            throw in.error("\\c takes a printable ASCII character");
        }
        return Character.toUpperCase(c) ^ 0x40;
    }

    private int braced(ByteSet digits, int radix) {
        in.expect("{");
        String written = in.takeWhile(digits, 7);
        in.expect("}");
        return number(written, radix);
    }

    private int number(String digits, int radix) {
        if (digits.isEmpty() || Integer.parseInt(digits, radix) > 0xff) {
            throw in.error("patterns match bytes, so a character code must lie between 0 and \\xff");
        }
        return Integer.parseInt(digits, radix);
    }

    /** After an opening bracket: the class, up to its closing one. */
    ByteSet bracketed(boolean caseless) {
        if (seesPosixName(0)) {
            throw in.error("a POSIX class belongs inside brackets, as in [[:alpha:]]");
        }
        boolean negated = !quoted() && in.take("^");
        ByteSet set = ByteSet.NONE;
        do {
            set = set.or(member(caseless));
        } while (quoted() || !in.take("]"));
        return negated ? set.inverse() : set;
    }

    private ByteSet member(boolean caseless) {
        ByteSet named = setInClass(caseless);
        if (named != null) {
            if (seesRangeDash()) {
                throw in.error("a range cannot start at a class such as \\w; write \\- for a hyphen");
            }
            return named;
        }
        int first = byteInClass();
        int last = first;
        if (!quoted() && seesRangeDash()) {
            in.expect("-");
            if (setInClass(caseless) != null) {
                throw in.error("a range cannot end at a class such as \\w; write \\- for a hyphen");
            }
            last = byteInClass();
            if (last < first) {
                throw in.error("the range " + (char) first + "-" + (char) last + " runs backwards");
            }
        }
        ByteSet range = ByteSet.range(first, last);
        return caseless ? range.inBothCases() : range;
    }

    private boolean seesRangeDash() {
        return in.sees("-") && !in.sees("-]");
    }

    private @Nullable ByteSet setInClass(boolean caseless) {
        if (quoted()) {
            return null;
        }
        if (in.sees("[") && seesPosixName(1)) {
            return posixClass(caseless);
        }
        int start = in.position();
        ByteSet named = in.take("\\") ? namedSet() : null;
        if (named == null) {
            in.moveTo(start);
        }
        return named;
    }

    private int byteInClass() {
        if (quoted() || !in.take("\\")) {
            return in.next("a closing ]");
        }
        return in.take("b") ? '\b' : in.take("g") ? 'g' : escapedByte();
    }

    /** Whether {@code :name:]}, {@code .x.]} or {@code =x=]} starts so many bytes ahead. */
    private boolean seesPosixName(int ahead) {
        int mark = in.peek(ahead);
        if (mark != ':' && mark != '.' && mark != '=') {
            return false;
        }
        for (int i = ahead + 1; in.peek(i) != Cursor.END; i++) {
            int c = in.peek(i);
            int following = in.peek(i + 1);
            if (c == '\\' && (following == ']' || following == '\\')) {
                i++;
            } else if (c == ']' || (c == '[' && following == mark)) {
                return false;
            } else if (c == mark && following == ']') {
                return true;
            }
        }
        return false;
    }

    private ByteSet posixClass(boolean caseless) {
        if (!in.take("[:")) {
            throw in.error("PCRE has no POSIX collating elements");
        }
        boolean negated = in.take("^");
        String name = in.takeUntil(':');
        in.expect("]");
        ByteSet set = ByteSet.ranges(
                switch (name) {
                    case "alnum" -> "09AZaz";
                    case "alpha" -> "AZaz";
                    case "ascii" -> "\0\177";
                    case "blank" -> "\t\t  ";
                    case "cntrl" -> "\0\37\177\177";
                    case "digit" -> "09";
                    case "graph" -> "!~";
                    case "lower" -> "az";
                    case "print" -> " ~";
                    case "punct" -> "!/:@[`{~";
                    case "space" -> "\t\r  ";
                    case "upper" -> "AZ";
                    case "word" -> "09AZaz__";
                    case "xdigit" -> "09AFaf";
                    default -> throw in.error("there is no POSIX class [:" + name + ":]");
                });
        set = caseless ? set.inBothCases() : set;
        return negated ? set.inverse() : set;
    }
}
