package dev.berth.config.expr;

import dev.berth.config.text.Textual;

// SEAM
/** A boolean ap_expr, compiled. */
public final class Condition implements Textual {
    public static Condition parse(String text) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String text() {
        throw new UnsupportedOperationException();
    }
}
