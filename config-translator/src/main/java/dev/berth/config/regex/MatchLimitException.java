package dev.berth.config.regex;

import java.util.Objects;

/** A pattern took too many steps. Nobody knows whether it would have matched, so the request is answered with 500. */
public final class MatchLimitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    MatchLimitException(String pattern, int subjectLength) {
        super(
                "the pattern " + pattern + " was cut off at its step limit on a text of " + subjectLength
                        + " bytes; look for a repeat inside a repeat, such as (a+)+",
                null,
                false,
                false);
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
