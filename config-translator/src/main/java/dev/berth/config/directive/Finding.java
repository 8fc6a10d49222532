package dev.berth.config.directive;

import dev.berth.config.model.Position;
import dev.berth.config.text.Octets;
import java.util.Locale;

/** Something to tell the person who runs Berth, tied to the line that caused it. */
public record Finding(Severity severity, Position position, String message) {
    public enum Severity {
        NOTICE,
        WARNING,
        ERROR
    }

    /** The message as text for people: {@code FILE:LINE: error: what is wrong, and what to do}. */
    @Override
    public String toString() {
        return Octets.toText(position.toString()) + ": " + severity.name().toLowerCase(Locale.ROOT) + ": "
                + Octets.toText(message).replaceAll("\\p{Cc}", "?");
    }
}
