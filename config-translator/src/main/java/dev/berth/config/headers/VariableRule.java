package dev.berth.config.headers;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One line of the SetEnvIf family. $0 to $9 in a value stand for what the pattern found.
 *
 * @param subject a header, a variable, or one of Remote_Addr, Request_URI and their kin
 * @param headers in place of a subject: the last header whose name it fits
 * @param when in place of a subject and a pattern
 */
public record VariableRule(
        @Nullable String subject,
        @Nullable Regex headers,
        @Nullable Regex match,
        @Nullable Condition when,
        List<Assignment> then,
        Origin origin) {
    public VariableRule {
        if (Stream.of(subject, headers, when).filter(Objects::nonNull).count() != 1
                || (match == null) == (when == null)) {
            throw new InvalidValueException("a rule has 'match' with 'subject' or 'headers', or else 'when' alone");
        }
        if (then.isEmpty()) {
            throw new InvalidValueException("needs a variable to set, as NAME, NAME=VALUE or !NAME");
        }
        then = List.copyOf(then);
    }
}
