package dev.berth.config.headers;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One Header or RequestHeader line.
 *
 * @param name the header; empty for an echo
 * @param match what an edit replaces, or the names that an echo copies
 * @param value the new value, an edit's replacement, or the name of a note
 * @param env a variable that must be set, or must not be if "!" leads it
 * @param early whether it runs as soon as the request is read
 */
public record HeaderRule(
        Action action,
        String name,
        @Nullable Regex match,
        @Nullable HeaderValue value,
        @Nullable String env,
        @Nullable Condition when,
        boolean early,
        Origin origin) {

    public enum Action {
        ADD,
        APPEND,
        ECHO,
        EDIT,
        EDIT_ALL,
        MERGE,
        NOTE,
        SET,
        SET_IF_EMPTY,
        UNSET;

        public boolean edits() {
            return this == EDIT || this == EDIT_ALL;
        }

        boolean takesValue() {
            return this != UNSET && this != ECHO;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public HeaderRule {
        if ((value != null) != action.takesValue()) {
            throw new InvalidValueException(action + (value == null ? " needs a value" : " takes no value"));
        }
        if ((match != null) != (action.edits() || action == Action.ECHO)) {
            throw new InvalidValueException(action + (match == null ? " needs a pattern" : " takes no pattern"));
        }
        if (name.isEmpty() && action != Action.ECHO) {
            throw new InvalidValueException(action + " needs a header's name");
        }
        if (env != null && (env.isEmpty() || env.equals("!"))) {
            throw new InvalidValueException("env= needs a variable's name, as in env=NAME or env=!NAME");
        }
    }
}
