package dev.berth.config.expr;

import dev.berth.config.directive.Line;
import dev.berth.config.text.Textual;

/** A boolean ap_expr, compiled. */
public record Condition(String text, Clause root) implements Textual {
    public static Condition parse(String text) {
        return new Condition(text, ClauseParser.parse(text, false));
    }

    /** For a directive's argument: in .htaccess, the functions that read files are refused. */
    public static Condition read(Line line, String text) {
        return new Condition(text, ClauseParser.parse(text, line.inHtaccess()));
    }

    @Override
    public String toString() {
        return text;
    }
}
