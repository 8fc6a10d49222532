package dev.berth.config.logs;

import dev.berth.config.model.Settings;

// SEAM
/** The thresholds of LogLevel. */
public final class LogLevels {
    public static boolean wants(Settings settings, String module, Severity severity) {
        return severity.compareTo(Severity.WARN) <= 0;
    }
}
