package dev.berth.config.logs;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.text.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * One log of requests.
 *
 * @param format a format or its nickname; null for the site's default
 * @param env the variable that a request must have to be logged, or with "!" before it must not have
 * @param when the condition that a request must meet to be logged
 */
public record AccessLog(
        Destination to,
        @Nullable AccessFormat format,
        @Nullable String env,
        @Nullable Condition when,
        Origin origin) {
    public AccessLog {
        if ("".equals(env) || "!".equals(env)) {
            throw new InvalidValueException("env needs the name of a variable");
        }
    }
}
