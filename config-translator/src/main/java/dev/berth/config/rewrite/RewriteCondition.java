package dev.berth.config.rewrite;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A RewriteCond: {@code input} with {@code matches} or {@code is}, or else {@code expr} alone.
 *
 * @param operand the other side of a comparison; null for empty text
 * @param or whether it is enough that this condition or the next holds
 */
public record RewriteCondition(
        @Nullable Template input,
        boolean not,
        @Nullable Regex matches,
        @Nullable Check is,
        @Nullable String operand,
        @Nullable Condition expr,
        boolean ignoreCase,
        boolean or,
        boolean noVary,
        Origin origin) {
    /** The tests that are no pattern. */
    public enum Check {
        FILE,
        NON_EMPTY_FILE,
        DIRECTORY,
        LINK,
        EXECUTABLE,
        REACHABLE_URL,
        REACHABLE_FILE,
        SAME,
        BEFORE,
        SAME_OR_BEFORE,
        AFTER,
        SAME_OR_AFTER,
        EQUAL,
        LESS,
        LESS_OR_EQUAL,
        GREATER,
        GREATER_OR_EQUAL
    }

    public RewriteCondition {
        if (Stream.of(matches, is, expr).filter(Objects::nonNull).count() != 1) {
            throw new InvalidValueException("a condition has one of 'matches', 'is' and 'expr'");
        }
        if ((input == null) == (expr == null)) {
            throw new InvalidValueException("'matches' and 'is' need an 'input', and 'expr' takes none");
        }
        operand = "".equals(operand) ? null : operand;
        if (matches != null && ignoreCase) {
            matches = Regex.parseIgnoringCase(matches.text());
            ignoreCase = false;
        }
    }

    /** The test in a few words, for a trace. */
    public String describe() {
        String test = matches != null
                ? "matches '" + matches.text() + "'"
                : expr != null ? expr.text() : Octets.lower(String.valueOf(is)).replace('_', '-');
        return (not ? "not " : "") + test + (operand == null ? "" : " '" + operand + "'");
    }
}
