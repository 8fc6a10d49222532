package dev.berth.config.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what a misspelt word was meant to be. */
public final class Nearest {
    private static final int LONGEST_WORD = 256;

    private Nearest() {}

    /** The candidate closest to the word, however far that is. */
    public static Optional<String> of(String word, Collection<String> candidates) {
        if (word.length() > LONGEST_WORD) {
            return Optional.empty();
        }
        return candidates.stream().min(Comparator.comparingInt(candidate -> distance(word, candidate)));
    }

    /** "; did you mean X?" where a candidate is close enough to be a slip of the hand, else nothing. */
    public static String hint(String word, Collection<String> candidates) {
        return of(word, candidates)
                .filter(candidate -> distance(word, candidate) <= Math.max(2, word.length() / 3))
                .map(candidate -> "; did you mean " + candidate + "?")
                .orElse("");
    }

    private static int distance(String left, String right) {
        int[] row = IntStream.rangeClosed(0, right.length()).toArray();
        for (int i = 0; i < left.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < right.length(); j++) {
                int change = left.regionMatches(true, i, right, j, 1) ? diagonal : diagonal + 1;
                diagonal = row[j + 1];
                row[j + 1] = Math.min(change, Math.min(row[j], diagonal) + 1);
            }
        }
        return row[right.length()];
    }
}
