package dev.berth.config.rewrite;

/** Reads numbers as mod_rewrite does: whatever digits come first, and 0 if there are none. */
public final class LeadingNumber {
    private LeadingNumber() {}

    /** A number too large for 64 bits stops at their limit, and is then cut to 32, as in C. */
    public static int of(String text) {
        int at = 0;
        while (at < text.length() && RewriteArguments.isSpace(text.charAt(at))) {
            at++;
        }
        boolean negative = text.startsWith("-", at);
        if (negative || text.startsWith("+", at)) {
            at++;
        }
        long value = 0;
        for (; at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9'; at++) {
            int digit = text.charAt(at) - '0';
            if (value > (Long.MAX_VALUE - digit) / 10) {
                return negative ? 0 : -1;
            }
            value = value * 10 + digit;
        }
        return (int) (negative ? -value : value);
    }
}
