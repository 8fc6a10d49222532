package dev.berth.config.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one scope (the main server, a site, a section) sets, or what several come to when merged. Immutable. */
public final class Settings {
    public static final Settings EMPTY = new Settings(new Entry<?>[0]);

    /** A value, and the last line that had a part in it. */
    public record Entry<T>(Setting<T> setting, T value, Origin origin) {
        public Entry {
            if (!setting.hasSlot()) {
                setting.claimSlot();
            }
        }

        private Entry<T> over(Settings outer) {
            Entry<T> earlier = outer.entry(setting);
            return earlier == null ? this : new Entry<>(setting, setting.merge(earlier.value, value), origin);
        }
    }

    private record Merged(Settings inner, Settings result) {}

    private record Derived(Function<Settings, ?> derivation, Object value) {}

    private static final int KEPT_MERGES = 6;
    private static final int DEEPEST_KEPT = 5;

    // Indexed by slot, since a request reads dozens of settings.
    private final @Nullable Entry<?>[] slots;

    /** How many kept merges lead here. With the number kept at each step, it bounds their memory. */
    private final int depth;

    private volatile Merged @Nullable [] merges;
    private volatile @Nullable Derived derived;

    Settings(@Nullable Entry<?>[] slots) {
        this(slots, 0);
    }

    private Settings(@Nullable Entry<?>[] slots, int depth) {
        this.slots = slots;
        this.depth = depth;
    }

    /** The value, or else the default. For a setting that has no default, use {@link #find}. */
    public <T> T get(Setting<T> setting) {
        return Objects.requireNonNull(find(setting), setting.key());
    }

    /** The value, or else the default if there is one. */
    public <T> @Nullable T find(Setting<T> setting) {
        Entry<T> entry = entry(setting);
        return entry == null ? setting.fallback() : entry.value();
    }

    public boolean has(Setting<?> setting) {
        return entry(setting) != null;
    }

    public boolean hasAny(List<? extends Setting<?>> settings) {
        for (Setting<?> setting : settings) {
            if (has(setting)) {
                return true;
            }
        }
        return false;
    }

    public Origin origin(Setting<?> setting) {
        Entry<?> entry = entry(setting);
        return entry == null ? Origin.DEFAULT : entry.origin();
    }

    public List<Entry<?>> entries() {
        List<Entry<?>> entries = new ArrayList<>();
        for (Entry<?> entry : slots) {
            if (entry != null) {
                entries.add(entry);
            }
        }
        entries.sort(Comparator.comparingInt(entry -> entry.setting().order()));
        return entries;
    }

    public boolean isEmpty() {
        return slots.length == 0;
    }

    /** These settings with those of a section that applies after them. */
    public Settings merge(Settings inner) {
        if (isEmpty() || inner.isEmpty()) {
            return inner.isEmpty() ? this : inner;
        }
        @Nullable Entry<?>[] merged = Arrays.copyOf(slots, Math.max(slots.length, inner.slots.length));
        for (Entry<?> entry : inner.slots) {
            if (entry != null) {
                merged[entry.setting().slot()] = entry.over(this);
            }
        }
        return new Settings(merged);
    }

    /** As {@link #merge}, for the sections of a request: most requests meet the same few, so the last results are kept. */
    @SuppressWarnings("ReferenceEquality") // To compare their content would cost more than to merge them.
    public Settings then(Settings inner) {
        if (isEmpty() || inner.isEmpty()) {
            return merge(inner);
        }
        Merged[] known = merges;
        for (int i = 0; known != null && i < known.length; i++) {
            if (known[i].inner() == inner) {
                return known[i].result();
            }
        }
        Settings result = new Settings(merge(inner).slots, depth + 1);
        if (depth < DEEPEST_KEPT) {
            Merged[] more = new Merged[known == null ? 1 : Math.min(known.length + 1, KEPT_MERGES)];
            more[0] = new Merged(inner, result);
            System.arraycopy(known == null ? more : known, 0, more, 1, more.length - 1);
            merges = more;
        }
        return result;
    }

    /** Something worked out from these settings. It is kept until another function is given, so that must be a constant. */
    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // A value is only ever kept with the function that made it.
    public <T> T derived(Function<Settings, T> derivation) {
        Derived known = derived;
        if (known == null || known.derivation() != derivation) {
            known = new Derived(derivation, derivation.apply(this));
            derived = known;
        }
        return (T) known.value();
    }

    /** A site's own settings together with what it inherits from the main server. */
    public Settings inheriting(Settings main) {
        @Nullable Entry<?>[] merged = main.merge(this).slots.clone();
        for (Entry<?> entry : main.slots) {
            if (entry != null && !entry.setting().inherited() && !has(entry.setting())) {
                merged[entry.setting().slot()] = null;
            }
        }
        return new Settings(merged);
    }

    /** A copy in which one setting has exactly this value. */
    public <T> Settings with(Setting<T> setting, T value, Origin origin) {
        Entry<T> entry = new Entry<>(setting, value, origin);
        @Nullable Entry<?>[] copy = Arrays.copyOf(slots, Math.max(slots.length, setting.slot() + 1));
        copy[setting.slot()] = entry;
        return new Settings(copy);
    }

    @SuppressWarnings("unchecked") // A slot only ever holds the entry of its own setting.
    private <T> @Nullable Entry<T> entry(Setting<T> setting) {
        return setting.slot() < slots.length ? (Entry<T>) slots[setting.slot()] : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Settings settings && entries().equals(settings.entries());
    }

    @Override
    public int hashCode() {
        return entries().hashCode();
    }

    @Override
    public String toString() {
        return entries().stream()
                .map(entry -> entry.setting() + "=" + entry.value())
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
