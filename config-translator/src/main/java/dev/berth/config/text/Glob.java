package dev.berth.config.text;

/** Shell wildcards. Matching takes time in proportion to pattern times text at worst, and no stack. */
public final class Glob {
    private enum Syntax {
        PATH,
        TEXT,
        NAME
    }

    private Glob() {}

    /** Whether {@link #matchesPath} would treat any of the text as a wildcard. */
    public static boolean isPattern(String text) {
        int bracket = text.indexOf('[');
        return isNamePattern(text) || (bracket >= 0 && text.indexOf(']', bracket) > 0);
    }

    /** Whether {@link #matchesName} would treat any of the text as a wildcard. */
    public static boolean isNamePattern(String text) {
        return text.indexOf('*') >= 0 || text.indexOf('?') >= 0;
    }

    /** As in section headings: {@code *}, {@code ?} and {@code [a-z]}, none of which takes a slash. */
    public static boolean matchesPath(String pattern, String text) {
        return matches(pattern, text, Syntax.PATH);
    }

    /** As {@link #matchesPath}, but a slash is a character like any other. */
    public static boolean matchesText(String pattern, String text) {
        return matches(pattern, text, Syntax.TEXT);
    }

    /** As in ServerAlias: {@code *} and {@code ?} alone, and they take any character. */
    public static boolean matchesName(String pattern, String text) {
        return matches(pattern, text, Syntax.NAME);
    }

    private static boolean matches(String pattern, String text, Syntax syntax) {
        int p = 0;
        int t = 0;
        int afterStar = -1;
        int starEnd = 0;
        while (t < text.length()) {
            if (p < pattern.length() && pattern.charAt(p) == '*') {
                afterStar = ++p;
                starEnd = t;
                continue;
            }
            int next = p < pattern.length() ? step(pattern, p, text.charAt(t), syntax) : -1;
            if (next >= 0) {
                p = next;
                t++;
            } else if (afterStar >= 0 && !(syntax == Syntax.PATH && text.charAt(starEnd) == '/')) {
                p = afterStar;
                t = ++starEnd;
            } else {
                return false;
            }
        }
        while (p < pattern.length() && pattern.charAt(p) == '*') {
            p++;
        }
        return p == pattern.length();
    }

    /** Where the pattern goes on if its element at {@code p} takes {@code c}, else -1. */
    private static int step(String pattern, int p, char c, Syntax syntax) {
        boolean barred = syntax == Syntax.PATH && c == '/';
        char element = pattern.charAt(p);
        if (element == '?') {
            return barred ? -1 : p + 1;
        }
        if (syntax != Syntax.NAME && element == '\\' && p + 1 < pattern.length()) {
            return pattern.charAt(p + 1) == c ? p + 2 : -1;
        }
        if (syntax != Syntax.NAME && element == '[' && p + 2 < pattern.length()) {
            boolean negated = pattern.charAt(p + 1) == '!' || pattern.charAt(p + 1) == '^';
            int first = negated ? p + 2 : p + 1;
            int close = pattern.indexOf(']', first + 1);
            if (close > 0) {
                return !barred && inSet(pattern, first, close, c) != negated ? close + 1 : -1;
            }
        }
        return element == c ? p + 1 : -1;
    }

    private static boolean inSet(String pattern, int from, int to, char c) {
        for (int i = from; i < to; i++) {
            char low = pattern.charAt(i);
            char high = low;
            if (i + 2 < to && pattern.charAt(i + 1) == '-') {
                i += 2;
                high = pattern.charAt(i);
            }
            if (low <= c && c <= high) {
                return true;
            }
        }
        return false;
    }
}
