package dev.berth.config.regex;

import org.jspecify.annotations.Nullable;

/** The counts of a quantifier. */
record Bounds(int min, int max) {
    private static final int MOST_REPEATS = 65_535;

    /** Takes a quantifier if one stands here. A brace that opens none is an ordinary byte. */
    static @Nullable Bounds read(Cursor in) {
        if (in.seesOneOf("*+?")) {
            char sign = in.next("a repeat");
            return new Bounds(sign == '+' ? 1 : 0, sign == '?' ? 1 : Node.UNBOUNDED);
        }
        int start = in.position();
        String min = in.take("{") ? in.takeWhile(ByteSet.DIGIT, Node.UNBOUNDED) : "";
        String max = in.take(",") ? in.takeWhile(ByteSet.DIGIT, Node.UNBOUNDED) : min;
        if (min.isEmpty() || !in.take("}")) {
            in.moveTo(start);
            return null;
        }
        Bounds bounds = new Bounds(count(in, min), max.isEmpty() ? Node.UNBOUNDED : count(in, max));
        if (bounds.min() > bounds.max()) {
            throw in.error("the numbers in {" + min + "," + max + "} are out of order");
        }
        return bounds;
    }

    private static int count(Cursor in, String digits) {
        if (digits.length() > 9 || Integer.parseInt(digits) > MOST_REPEATS) {
            throw in.error("a count in {} is at most " + MOST_REPEATS);
        }
        return Integer.parseInt(digits);
    }
}
