package dev.berth.config.access;

import dev.berth.config.model.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Require lines of a scope, of which one must be met.
 *
 * @param merging how they join the outer scope's; null if they replace them
 */
public record Policy(List<Requirement> anyOf, @Nullable Merging merging) {
    public static final Policy NONE = new Policy(List.of(), null);

    public enum Merging {
        AND,
        OR
    }

    public Policy {
        anyOf = List.copyOf(anyOf);
    }

    /** What holds in a scope with the inner policy, inside one with this. */
    Policy then(Policy inner) {
        if (inner.merging == null || anyOf.isEmpty()) {
            return inner;
        }
        if (inner.anyOf.isEmpty()) {
            return new Policy(anyOf, inner.merging);
        }
        if (inner.merging == Merging.OR) {
            return new Policy(Setting.concat(anyOf, inner.anyOf), Merging.OR);
        }
        Requirement both = new Requirement.AllOf(
                List.of(asOne(), inner.asOne()), inner.anyOf.get(0).origin());
        return new Policy(List.of(both), Merging.AND);
    }

    private Requirement asOne() {
        return new Requirement.AnyOf(anyOf, anyOf.get(0).origin());
    }
}
