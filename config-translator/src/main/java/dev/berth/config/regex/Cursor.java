package dev.berth.config.regex;

import dev.berth.config.text.InvalidValueException;

/** A position in the text of a pattern. */
final class Cursor {
    static final int END = -1;
    private static final int LONGEST_QUOTED = 200;

    private final String text;
    private int at;

    Cursor(String text) {
        this.text = text;
    }

    int position() {
        return at;
    }

    void moveTo(int position) {
        at = position;
    }

    int peek() {
        return peek(0);
    }

    int peek(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : END;
    }

    boolean seesOneOf(String characters) {
        return characters.indexOf(peek()) >= 0;
    }

    boolean sees(String word) {
        return text.startsWith(word, at);
    }

    boolean take(String word) {
        boolean there = sees(word);
        at += there ? word.length() : 0;
        return there;
    }

    /** The next byte; at the end, an error that says what is missing. */
    char next(String missing) {
        if (at == text.length()) {
            throw error("it ends without " + missing);
        }
        return text.charAt(at++);
    }

    void expect(String word) {
        if (!take(word)) {
            throw error("a " + word + " is missing at byte " + (at + 1));
        }
    }

    String takeWhile(ByteSet set, int most) {
        int from = at;
        while (at - from < most && at < text.length() && set.contains(text.charAt(at))) {
            at++;
        }
        return text.substring(from, at);
    }

    /** The text up to a closing byte, which is passed too. */
    String takeUntil(char closing) {
        String taken = takeWhile(ByteSet.of(closing).inverse(), Node.UNBOUNDED);
        expect(String.valueOf(closing));
        return taken;
    }

    InvalidValueException error(String problem) {
        return error(text, problem);
    }

    InvalidValueException unsupported(String construct) {
        return error("Berth does not support " + construct);
    }

    static InvalidValueException error(String pattern, String problem) {
        String shown = pattern.length() > LONGEST_QUOTED ? pattern.substring(0, LONGEST_QUOTED) + "..." : pattern;
        return new InvalidValueException("cannot compile the regular expression '" + shown + "': " + problem);
    }
}
