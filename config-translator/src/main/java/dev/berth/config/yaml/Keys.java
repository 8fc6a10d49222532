package dev.berth.config.yaml;

import dev.berth.config.Features;
import dev.berth.config.directive.Feature;
import dev.berth.config.model.Setting;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The settings that one kind of scope may hold, as a tree: a dot in a setting's key opens a group. */
final class Keys {
    private static final Map<Setting<?>, Integer> ORDER = order();

    static final Keys MAIN = of(Setting.Level.GLOBAL, Setting.Level.SERVER);
    static final Keys SITE = of(Setting.Level.SERVER);
    static final Keys SECTION = of(Setting.Level.SECTION);
    static final Keys NONE = new Keys();

    private final Map<String, Setting<?>> settings = new LinkedHashMap<>();
    private final Map<String, Keys> groups = new LinkedHashMap<>();

    private Keys() {}

    private static Map<Setting<?>, Integer> order() {
        Map<Setting<?>, Integer> order = new LinkedHashMap<>();
        for (Feature feature : Features.ALL) {
            feature.settings().forEach(setting -> order.putIfAbsent(setting, order.size()));
        }
        return order;
    }

    private static Keys of(Setting.Level... levels) {
        Set<Setting.Level> admitted = EnumSet.of(Setting.Level.ANYWHERE, levels);
        Keys keys = new Keys();
        for (Setting<?> setting : ORDER.keySet()) {
            if (admitted.contains(setting.level())) {
                keys.add(setting.key(), setting);
            }
        }
        return keys;
    }

    private void add(String key, Setting<?> setting) {
        int dot = key.indexOf('.');
        String first = dot < 0 ? key : key.substring(0, dot);
        if (settings.containsKey(first) || (dot < 0 && groups.containsKey(first))) {
            throw new IllegalStateException("Two settings claim the key " + setting.key());
        }
        if (dot < 0) {
            settings.put(key, setting);
        } else {
            groups.computeIfAbsent(first, name -> new Keys()).add(key.substring(dot + 1), setting);
        }
    }

    /** A setting's place in the order in which YAML shows them. */
    static int rank(Setting<?> setting) {
        return Objects.requireNonNull(ORDER.get(setting), () -> "No feature lists the setting " + setting);
    }

    Map<String, Setting<?>> settings() {
        return settings;
    }

    Map<String, Keys> groups() {
        return groups;
    }

    /** Whether a dotted key names a setting or a group here. */
    boolean has(String key) {
        int dot = key.indexOf('.');
        if (dot < 0) {
            return settings.containsKey(key) || groups.containsKey(key);
        }
        Keys group = groups.get(key.substring(0, dot));
        return group != null && group.has(key.substring(dot + 1));
    }

    /** The keys at this level, and after them those in its groups, with their dots. */
    List<String> names() {
        List<String> names = new ArrayList<>(settings.keySet());
        names.addAll(groups.keySet());
        groups.forEach((key, group) -> group.names().forEach(inner -> names.add(key + "." + inner)));
        return names;
    }
}
