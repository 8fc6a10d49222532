package dev.berth.cli.compare;

import dev.berth.config.regex.MatchLimitException;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes up a text that a pattern takes, so that the rule with the pattern gets a request. */
final class Examples {
    private static final Pattern GROUP = Pattern.compile(
            "(?<!\\\\)\\((\\?(?:[:=!]|<[=!]|P?<\\w+>))?((?:\\\\.|[^()|\\\\])*+)(?:\\\\.|[^()\\\\])*+\\)");
    private static final Pattern ATOM =
            Pattern.compile("(\\\\.|\\[\\^?]?(?:\\\\.|[^\\]\\\\])*+]|.)(?:[?*+]|\\{(\\d{1,2})(?:,\\d*)?})?[?+]?");
    private static final int LONGEST_PATTERN = 1000;

    private Examples() {}

    /** A guess, which is kept only if the pattern is really found in it. */
    static Optional<String> of(Regex pattern) {
        if (pattern.text().length() > LONGEST_PATTERN) {
            return Optional.empty();
        }
        String text = pattern.text().replaceAll("\\(\\?[a-z-]+\\)", "");
        for (Matcher group = GROUP.matcher(text); group.find(); group = GROUP.matcher(text)) {
            boolean looksAround = group.group(1) != null && group.group(1).matches("\\?<?[=!]");
            text = text.substring(0, group.start()) + (looksAround ? "" : group.group(2)) + text.substring(group.end());
        }
        StringBuilder guess = new StringBuilder();
        for (Matcher atom = ATOM.matcher(text); atom.find() && !atom.group(1).equals("|"); ) {
            guess.append(sample(atom.group(1)).repeat(atom.group(2) == null ? 1 : Integer.parseInt(atom.group(2))));
        }
        return Optional.of(guess.toString()).filter(candidate -> finds(pattern, candidate));
    }

    /** For a name or path with shell wildcards. */
    static String ofGlob(String glob) {
        return glob.replaceAll("\\[([^\\]!^])[^\\]]*]", "$1").replaceAll("[*?]", "x");
    }

    private static String sample(String atom) {
        if (atom.length() == 1) {
            return "^$".contains(atom) ? "" : atom.equals(".") ? "x" : atom;
        }
        if (atom.matches("\\\\\\W")) {
            return atom.substring(1);
        }
        try {
            Regex one = Regex.parse("^" + atom + "$");
            return Stream.of("x", "1", "X", "a", "A", "/", ".", "-", "_", " ", atom.substring(1, 2))
                    .filter(candidate -> finds(one, candidate))
                    .findFirst()
                    .orElse("");
        } catch (InvalidValueException notAloneAPattern) {
            return "";
        }
    }

    private static boolean finds(Regex pattern, String text) {
        try {
            return pattern.find(text) != null;
        } catch (MatchLimitException tooCostly) {
            return false;
        }
    }
}
