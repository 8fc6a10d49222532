package dev.berth.config.translate;

import dev.berth.config.directive.Place;
import dev.berth.config.model.Settings;
import dev.berth.config.model.SettingsBuilder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The main server, a site, a section or an .htaccess file, while its lines are being read. */
final class Scope {
    final Place place;
    final @Nullable String path;
    final boolean pattern;
    final SettingsBuilder settings = new SettingsBuilder();
    final SettingsBuilder server;

    private final Map<Class<?>, Object> states = new HashMap<>();
    private final Deque<Runnable> endings = new ArrayDeque<>(0);

    /** {@code server} is that of the scope around this one, and unused where this is a server itself. */
    Scope(Place place, @Nullable String path, boolean pattern, SettingsBuilder server) {
        this.place = place;
        this.path = path;
        this.pattern = pattern;
        this.server = place.isServer() ? settings : server;
    }

    <T> T state(Class<T> type, Supplier<T> initial) {
        Object state = states.get(type);
        if (state == null) {
            state = initial.get();
            states.put(type, state);
        }
        return type.cast(state);
    }

    void atEnd(Runnable action) {
        endings.add(action);
    }

    Settings finish() {
        while (!endings.isEmpty()) {
            endings.remove().run();
        }
        return settings.build();
    }
}
