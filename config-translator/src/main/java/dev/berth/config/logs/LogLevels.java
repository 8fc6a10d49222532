package dev.berth.config.logs;

import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The thresholds of LogLevel, as in "warn rewrite:trace3". */
public final class LogLevels implements Textual {
    static final LogLevels DEFAULT = new LogLevels(Severity.WARN, Map.of());

    private final @Nullable Severity general;
    private final Map<String, Severity> modules;
    /** Most questions are about a level that no module wants, and end at this. */
    private final Severity finest;

    private LogLevels(@Nullable Severity general, Map<String, Severity> modules) {
        this.general = general;
        this.modules = modules;
        Severity threshold = general == null ? Severity.WARN : general;
        this.finest = Collections.max(Setting.concat(List.of(threshold), List.copyOf(modules.values())));
    }

    /** As in httpd, no level silences a notice. */
    public static boolean wants(Settings settings, String module, Severity severity) {
        LogLevels levels = settings.get(LogSettings.LEVEL);
        return severity == Severity.NOTICE
                || (severity.compareTo(levels.finest) <= 0 && severity.compareTo(levels.threshold(module)) <= 0);
    }

    private Severity threshold(String module) {
        return modules.getOrDefault(module, general == null ? Severity.WARN : general);
    }

    /** The level that names this module, if one does. */
    public @Nullable Severity of(String module) {
        return modules.get(module);
    }

    public static LogLevels parse(String text) {
        LogLevels levels = new LogLevels(null, Map.of());
        for (String word : text.strip().split("\\s+", -1)) {
            int colon = word.lastIndexOf(':');
            Severity severity = severity(word.substring(colon + 1));
            levels = levels.then(
                    colon < 0
                            ? new LogLevels(severity, Map.of())
                            : new LogLevels(null, Map.of(module(word.substring(0, colon)), severity)));
        }
        return levels;
    }

    /** A general level starts afresh; levels for modules alone add to what came before. */
    LogLevels then(LogLevels later) {
        return later.general != null ? later : new LogLevels(general, Setting.overlay(modules, later.modules));
    }

    private static Severity severity(String word) {
        for (Severity severity : Severity.values()) {
            if (severity.name().equalsIgnoreCase(word)) {
                return severity;
            }
        }
        throw new InvalidValueException(
                "'" + word + "' is not one of emerg, alert, crit, error, warn, notice, info, debug, trace1 to trace8");
    }

    /** httpd takes "ssl", "ssl_module" and "mod_ssl.c" alike. */
    private static String module(String written) {
        String name = written.replaceFirst("^mod_(.+)\\.c$|^(.+)_module$|^(.+)\\.c$", "$1$2$3");
        if (name.isEmpty()) {
            throw new InvalidValueException("a module's name belongs before the colon, as in rewrite:trace3");
        }
        return name;
    }

    @Override
    public String text() {
        StringJoiner words = new StringJoiner(" ");
        if (general != null) {
            words.add(Octets.lower(general.name()));
        }
        modules.forEach((module, severity) -> words.add(module + ":" + Octets.lower(severity.name())));
        return words.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LogLevels levels && general == levels.general && modules.equals(levels.modules);
    }

    @Override
    public int hashCode() {
        return Objects.hash(general, modules);
    }

    @Override
    public String toString() {
        return text();
    }
}
