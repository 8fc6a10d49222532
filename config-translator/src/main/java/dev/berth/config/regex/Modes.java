package dev.berth.config.regex;

/** The options that a pattern can set, as bits. */
final class Modes {
    /** The letters of {@code (?i)} and its kin, in the order of their bits. */
    private static final String OPTION_LETTERS = "imsxnUJ";

    static final int CASELESS = 1;
    static final int MULTILINE = 1 << 1;
    static final int DOT_ALL = 1 << 2;
    static final int EXTENDED = 1 << 3;
    static final int NO_AUTO_CAPTURE = 1 << 4;
    static final int UNGREEDY = 1 << 5;

    private Modes() {}

    /** Reads the "i-s" of {@code (?i-s)}. */
    static int change(int before, Cursor in) {
        int options = before;
        if (in.take("^")) {
            options &= ~(CASELESS | MULTILINE | DOT_ALL | EXTENDED | NO_AUTO_CAPTURE);
        }
        options |= letters(in);
        if (in.take("-")) {
            options &= ~letters(in);
        }
        return options;
    }

    private static int letters(Cursor in) {
        int bits = 0;
        while (in.seesOneOf(OPTION_LETTERS)) {
            if (in.sees("xx")) {
                throw in.unsupported("the option (?xx)");
            }
            bits |= 1 << OPTION_LETTERS.indexOf(in.next("an option"));
        }
        return bits;
    }
}
