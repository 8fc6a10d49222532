package dev.berth.config.regex;

import dev.berth.config.text.Textual;
import org.jspecify.annotations.Nullable;

// SEAM
/** A PCRE pattern over byte strings. Equal by text and case flag. */
public final class Regex implements Textual {
    public static Regex parse(String text) {
        throw new UnsupportedOperationException();
    }

    /** The same pattern, blind to ASCII letter case; its text() starts with (?i). */
    public static Regex parseIgnoringCase(String text) {
        throw new UnsupportedOperationException();
    }

    /** The leftmost match. Throws MatchLimitException past the step limit. */
    public @Nullable Match find(String subject) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String text() {
        throw new UnsupportedOperationException();
    }
}
