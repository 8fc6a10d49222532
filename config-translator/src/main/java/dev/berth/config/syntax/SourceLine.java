package dev.berth.config.syntax;

import dev.berth.config.model.Position;
import org.jspecify.annotations.Nullable;

/**
 * A line that is neither empty nor a comment, with its continuations joined.
 *
 * @param position for a line out of a macro, that of the Use in the file
 * @param expansion the use of a macro that it came from
 */
record SourceLine(String text, Position position, @Nullable Expansion expansion) {
    /** One line of a macro being used, within any further macros around it. */
    record Expansion(
            String macro, Position written, @Nullable Expansion outer) {}

    /** What a message adds so that the line can be found. */
    String detail() {
        return expansion == null ? "" : " (in macro " + expansion.macro() + ", " + expansion.written() + ")";
    }
}
