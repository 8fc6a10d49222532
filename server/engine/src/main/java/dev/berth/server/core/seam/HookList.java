package dev.berth.server.core.seam;

import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.server.core.request.Lookup;
import java.util.ArrayList;
import java.util.List;

/** The features' code of one kind, in order, each with the settings that make it count. */
final class HookList<T> {
    static final int NONE = -1;

    private final Triggers table;
    private final int number;
    private final List<T> hooks = new ArrayList<>();
    private final List<List<Setting<?>>> triggers = new ArrayList<>();

    HookList(Triggers table, int number) {
        this.table = table;
        this.number = number;
    }

    /** A hook with no triggers always applies. */
    void add(T hook, Setting<?>... its) {
        if (hooks.size() == Long.SIZE - 1) {
            throw new IllegalStateException("too many hooks of one kind");
        }
        hooks.add(hook);
        triggers.add(List.of(its));
    }

    T get(int index) {
        return hooks.get(index);
    }

    int first(Lookup lookup) {
        return after(NONE, lookup);
    }

    /** The next that applies, by the settings as the hooks before it have left them. */
    int after(int index, Lookup lookup) {
        long later = table.mask(number, lookup.settings()) & (-1L << (index + 1));
        return later == 0 ? NONE : Long.numberOfTrailingZeros(later);
    }

    long maskFor(Settings settings) {
        long mask = 0;
        for (int i = 0; i < triggers.size(); i++) {
            if (triggers.get(i).isEmpty() || settings.hasAny(triggers.get(i))) {
                mask |= 1L << i;
            }
        }
        return mask;
    }
}
