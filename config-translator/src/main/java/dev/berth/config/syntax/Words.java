package dev.berth.config.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Splits a line into words as httpd does. */
public final class Words {
    private final String text;
    private int at;

    public Words(String text) {
        this.text = text;
        skipSpace();
    }

    public static List<String> split(String text) {
        Words words = new Words(text);
        List<String> all = new ArrayList<>(4);
        while (words.hasNext()) {
            all.add(words.next());
        }
        return Collections.unmodifiableList(all);
    }

    /** A section's name without its angle brackets, as --ignore takes it. */
    public static String unbracketed(String name) {
        return name.replace("<", "").replace(">", "");
    }

    public boolean hasNext() {
        return at < text.length();
    }

    /** The next word, or "" at the end. A quote counts only at a word's start, and need not be closed. */
    public String next() {
        if (!hasNext()) {
            return "";
        }
        char quote = text.charAt(at);
        String word = quote == '"' || quote == '\'' ? quoted(quote) : bare();
        skipSpace();
        return word;
    }

    /** What has not been read yet, as written. */
    public String rest() {
        return text.substring(at);
    }

    private String bare() {
        int start = at;
        while (at < text.length() && !isSpace(text.charAt(at))) {
            at++;
        }
        String word = text.substring(start, at);
        return word.indexOf('\\') < 0 ? word : word.replace("\\\\", "\\");
    }

    private String quoted(char quote) {
        StringBuilder word = new StringBuilder();
        at++;
        while (hasNext()) {
            char c = text.charAt(at++);
            if (c == quote) {
                break;
            }
            boolean escape = c == '\\' && hasNext() && (text.charAt(at) == quote || text.charAt(at) == '\\');
            word.append(escape ? text.charAt(at++) : c);
        }
        return word.toString();
    }

    private void skipSpace() {
        while (hasNext() && isSpace(text.charAt(at))) {
            at++;
        }
    }

    /** Without white space at either end. C's idea of it: Java's would also take bytes out of UTF-8 sequences. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }
}
