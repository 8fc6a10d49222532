package dev.berth.config.regex;

/** A set of byte values, a bit for each. The named sets are those of the C locale. */
record ByteSet(long low, long ascii, long high, long top) {
    static final ByteSet NONE = new ByteSet(0, 0, 0, 0);
    static final ByteSet ALL = NONE.inverse();
    static final ByteSet DIGIT = ranges("09");
    static final ByteSet WORD = ranges("09AZaz__");
    static final ByteSet SPACE = ranges("\t\r  ");
    static final ByteSet HORIZONTAL_SPACE = ranges("\t\t  \240\240");
    static final ByteSet VERTICAL_SPACE = ranges("\n\r\205\205");
    static final ByteSet NOT_NEWLINE = of('\n').inverse();

    private static final long UPPER_CASE = 0x7fffffeL;

    static ByteSet of(int value) {
        return range(value, value);
    }

    static ByteSet range(int first, int last) {
        return new ByteSet(
                bits(first, last),
                bits(first - 64, last - 64),
                bits(first - 128, last - 128),
                bits(first - 192, last - 192));
    }

    /** Takes the first and the last byte of each range in turn. */
    static ByteSet ranges(String pairs) {
        ByteSet set = NONE;
        for (int i = 0; i < pairs.length(); i += 2) {
            set = set.or(range(pairs.charAt(i), pairs.charAt(i + 1)));
        }
        return set;
    }

    private static long bits(int first, int last) {
        return last < 0 || first > 63 ? 0 : (-1L << Math.max(first, 0)) & (-1L >>> (63 - Math.min(last, 63)));
    }

    boolean contains(int value) {
        long word = value < 128 ? (value < 64 ? low : ascii) : (value < 192 ? high : top);
        return (word >>> value & 1) != 0;
    }

    ByteSet or(ByteSet other) {
        return new ByteSet(low | other.low, ascii | other.ascii, high | other.high, top | other.top);
    }

    ByteSet inverse() {
        return new ByteSet(~low, ~ascii, ~high, ~top);
    }

    ByteSet inBothCases() {
        long letters = (ascii | ascii >>> 32) & UPPER_CASE;
        return new ByteSet(low, ascii | letters | letters << 32, high, top);
    }

    boolean overlaps(ByteSet other) {
        return ((low & other.low) | (ascii & other.ascii) | (high & other.high) | (top & other.top)) != 0;
    }

    boolean isEverything() {
        return (low & ascii & high & top) == -1;
    }
}
