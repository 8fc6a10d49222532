package dev.berth.config.section;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.text.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * Settings that hold when a condition does: an If, an ElseIf or an Else.
 *
 * @param otherwise whether it is passed over once a branch before it in the chain was taken
 */
public record Branch(boolean otherwise, @Nullable Condition when, Settings settings, Origin origin) {
    public Branch {
        if (when == null && !otherwise) {
            throw new InvalidValueException("a condition needs 'when', 'otherwise' or both");
        }
    }
}
