package dev.berth.config.text;

import java.util.Objects;

/** A value that the user wrote is wrong. Whoever catches this knows the file and line, and adds them. */
public final class InvalidValueException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Takes what is wrong and what to do, worded for the person who edits the file. */
    public InvalidValueException(String problem) {
        super(problem);
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
