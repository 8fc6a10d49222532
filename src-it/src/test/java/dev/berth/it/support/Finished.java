package dev.berth.it.support;

import static org.junit.jupiter.api.Assertions.assertEquals;

/** What a command left behind. */
public record Finished(int status, String out, String err) {
    /** Both streams. */
    public String said() {
        return out + err;
    }

    /** Fails the test, showing what was said, unless the command ended with this status. */
    public Finished expect(int expected) {
        assertEquals(expected, status, this::said);
        return this;
    }
}
