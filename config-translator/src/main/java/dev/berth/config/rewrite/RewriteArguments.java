package dev.berth.config.rewrite;

import dev.berth.config.text.InvalidValueException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The arguments of RewriteRule and RewriteCond, which httpd splits in a way of their own: a backslash is always kept,
 * and only stops the white space after it from ending a word.
 *
 * @param flags the entries between the brackets
 * @param surplus what follows the flags, which httpd passes over
 */
record RewriteArguments(String first, String second, List<String> flags, String surplus) {
    static RewriteArguments split(String raw) {
        List<String> words = new ArrayList<>();
        int at = skipSpace(raw, 0);
        while (at < raw.length() && words.size() < 3) {
            boolean quoted = raw.charAt(at) == '"' || raw.charAt(at) == '\'';
            int start = quoted ? at + 1 : at;
            int end = quoted ? closingQuote(raw, at) : endOfWord(raw, at);
            words.add(raw.substring(start, end));
            at = skipSpace(raw, Math.min(end + 1, raw.length()));
        }
        // httpd reads an empty second argument after a closing quote that ends the line.
        if (words.size() == 1 && raw.stripLeading().length() == words.get(0).length() + 2 && !raw.endsWith(" ")) {
            words.add("");
        }
        if (words.size() < 2) {
            throw new InvalidValueException("needs two arguments, and perhaps flags in brackets");
        }
        return new RewriteArguments(
                words.get(0), words.get(1), words.size() == 2 ? List.of() : flags(words.get(2)), raw.substring(at));
    }

    static boolean isSpace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    private static List<String> flags(String field) {
        if (!field.startsWith("[") || !field.endsWith("]")) {
            throw new InvalidValueException("the third argument must be flags in brackets with no spaces, as in"
                    + " [R=301,L], not '" + field + "'; put an argument that has a space in quotes");
        }
        return Arrays.stream(field.substring(1, field.length() - 1).split(",", -1))
                .map(String::trim)
                .toList();
    }

    private static int closingQuote(String raw, int opening) {
        int closing = raw.indexOf(raw.charAt(opening), opening + 1);
        return closing < 0 ? raw.length() : closing;
    }

    private static int endOfWord(String raw, int start) {
        int at = start;
        while (at < raw.length() && (!isSpace(raw.charAt(at)) || raw.charAt(at - 1) == '\\')) {
            at++;
        }
        return at;
    }

    private static int skipSpace(String raw, int from) {
        int at = from;
        while (at < raw.length() && isSpace(raw.charAt(at))) {
            at++;
        }
        return at;
    }
}
