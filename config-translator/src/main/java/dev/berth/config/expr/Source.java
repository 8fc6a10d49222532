package dev.berth.config.expr;

import dev.berth.config.text.InvalidValueException;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** A position in the text of an expression, with the limits on its size. */
final class Source {
    static final int END = -1;
    private static final int DEEPEST_NESTING = 100;
    private static final int LONGEST_QUOTED = 200;

    private final String text;
    private int at;
    private int depth;

    Source(String text) {
        this.text = text;
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    int peek(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : END;
    }

    /** The first character of the next token. */
    int peekToken() {
        takeWhile(c -> c == ' ' || c == '\t' || c == '\n');
        return peek(0);
    }

    char next(String expected) {
        if (at == text.length()) {
            throw expected(expected);
        }
        return text.charAt(at++);
    }

    boolean take(String characters) {
        boolean there = text.startsWith(characters, at);
        at += there ? characters.length() : 0;
        return there;
    }

    /** Takes a sign, or a whole keyword, after any white space. */
    boolean takeToken(String token) {
        peekToken();
        boolean keyword = isLetter(token.charAt(token.length() - 1));
        int following = peek(token.length());
        boolean goesOn = isLetter(following) || following == '_' || (isDigit(following) && !token.startsWith("-"));
        return !(keyword && goesOn) && take(token);
    }

    void expectToken(String token) {
        if (!takeToken(token)) {
            throw expected(token);
        }
    }

    String takeWhile(IntPredicate wanted) {
        int from = at;
        while (at < text.length() && wanted.test(text.charAt(at))) {
            at++;
        }
        return text.substring(from, at);
    }

    String name(String expected) {
        if (!isLetter(peek(0))) {
            throw expected(expected);
        }
        return takeWhile(c -> isLetter(c) || isDigit(c) || c == '_');
    }

    /** Reads something one level further in. The limit bounds the stack of the evaluation too. */
    <T> T nested(Supplier<T> reader) {
        if (++depth > DEEPEST_NESTING) {
            throw error("it is nested more than " + DEEPEST_NESTING + " deep");
        }
        T read = reader.get();
        depth--;
        return read;
    }

    InvalidValueException expected(String what) {
        return error("expected " + what
                + (at == text.length() ? " at its end" : " before " + shortened(text.substring(at))));
    }

    InvalidValueException error(String problem) {
        return new InvalidValueException("cannot read the expression \"" + shortened(text) + "\": " + problem);
    }

    private static String shortened(String text) {
        return text.length() > LONGEST_QUOTED ? text.substring(0, LONGEST_QUOTED) + "..." : text;
    }
}
