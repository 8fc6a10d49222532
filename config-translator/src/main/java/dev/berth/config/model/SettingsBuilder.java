package dev.berth.config.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Collects one scope's settings line by line. Adding to a list or map takes constant time. */
public final class SettingsBuilder {
    private final Map<Setting<?>, Settings.Entry<?>> entries = new HashMap<>();
    private final Set<Setting<?>> growing = new HashSet<>();

    public <T> void set(Setting<T> setting, T value, Origin origin) {
        growing.remove(setting);
        entries.put(setting, new Settings.Entry<>(setting, value, origin));
    }

    public <E> void add(Setting<List<E>> setting, E element, Origin origin) {
        grow(setting, origin, list -> list == null ? new ArrayList<>() : new ArrayList<>(list))
                .add(element);
    }

    public <V> void put(Setting<Map<String, V>> setting, String key, V value, Origin origin) {
        grow(setting, origin, map -> map == null ? new LinkedHashMap<>() : new LinkedHashMap<>(map))
                .put(key, value);
    }

    /** What this scope has set so far, with no default. */
    @SuppressWarnings("unchecked") // An entry is only ever stored under its own setting.
    public <T> @Nullable T find(Setting<T> setting) {
        Settings.Entry<?> entry = entries.get(setting);
        return entry == null ? null : (T) entry.value();
    }

    public Settings build() {
        int size = 0;
        for (Setting<?> setting : entries.keySet()) {
            size = Math.max(size, setting.slot() + 1);
        }
        Settings.Entry<?>[] slots = new Settings.Entry<?>[size];
        entries.forEach((setting, entry) -> slots[setting.slot()] = frozen(entry));
        return new Settings(slots);
    }

    private <T> T grow(Setting<T> setting, Origin origin, Function<@Nullable T, T> mutableCopy) {
        T value = find(setting);
        if (growing.add(setting) || value == null) {
            value = mutableCopy.apply(value);
        }
        entries.put(setting, new Settings.Entry<>(setting, value, origin));
        return value;
    }

    @SuppressWarnings("unchecked") // A copy has the type of its original.
    private static <T> Settings.Entry<T> frozen(Settings.Entry<T> entry) {
        Object value = entry.value();
        if (value instanceof List<?> list) {
            value = List.copyOf(list);
        } else if (value instanceof Map<?, ?> map) {
            value = Collections.unmodifiableMap(new LinkedHashMap<>(map));
        }
        return new Settings.Entry<>(entry.setting(), (T) value, entry.origin());
    }
}
