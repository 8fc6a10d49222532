package dev.berth.config.expr;

import dev.berth.config.text.Textual;

// SEAM
/** A string ap_expr, compiled. */
public final class StringExpression implements Textual {
    public static StringExpression parse(String text) {
        throw new UnsupportedOperationException();
    }

    @Override
    public String text() {
        throw new UnsupportedOperationException();
    }
}
