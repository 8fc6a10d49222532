package dev.berth.server.core.log;

import dev.berth.config.logs.LogLevels;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.config.text.Octets;
import dev.berth.server.ground.log.Note;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;

/**
 * Carries what Jetty and other libraries say through SLF4J to the main error log, under the module name "jetty". Only
 * a level that names that module, as in {@code LogLevel jetty:info}, lets more than warnings through.
 */
final class LibraryLogger extends LegacyAbstractLogger {
    private static final long serialVersionUID = 1L;
    private static final String MODULE = "jetty";

    /** These warn of a client's malformed request, with which anyone could fill the log, or of harmless traits of a WAR. */
    private static final Set<String> NEEDLESSLY_LOUD = Set.of(
            "org.eclipse.jetty.http.HttpParser",
            "org.eclipse.jetty.util.HostPort",
            "org.eclipse.jetty.annotations.AnnotationParser",
            "org.apache.tomcat.util.descriptor.DigesterFactory");

    private static volatile @Nullable Logs target;
    private static volatile Severity threshold = Severity.WARN;

    /** Follows from the threshold. Jetty asks a hundred times for each request. */
    private static volatile boolean debugging;

    LibraryLogger(String name) {
        this.name = name;
    }

    static synchronized void sendTo(Logs logs, LogLevels levels) {
        target = logs;
        setThreshold(Objects.requireNonNullElse(levels.of(MODULE), Severity.WARN));
    }

    static synchronized void stopSendingTo(Logs logs) {
        if (logs.equals(target)) {
            target = null;
            setThreshold(Severity.WARN);
        }
    }

    private static void setThreshold(Severity least) {
        threshold = least;
        debugging = wants(Severity.DEBUG);
    }

    private static boolean wants(Severity severity) {
        return severity.compareTo(threshold) <= 0;
    }

    @Override
    public boolean isTraceEnabled() {
        return wants(Severity.TRACE1);
    }

    @Override
    public boolean isDebugEnabled() {
        return debugging;
    }

    @Override
    public boolean isInfoEnabled() {
        return wants(Severity.INFO);
    }

    @Override
    public boolean isWarnEnabled() {
        return wants(NEEDLESSLY_LOUD.contains(name) ? Severity.INFO : Severity.WARN);
    }

    @Override
    public boolean isErrorEnabled() {
        return wants(Severity.ERROR);
    }

    @Override
    protected String getFullyQualifiedCallerName() {
        return LibraryLogger.class.getName();
    }

    @Override
    protected void handleNormalizedLoggingCall(
            Level level,
            @Nullable Marker marker,
            String pattern,
            Object @Nullable [] arguments,
            @Nullable Throwable cause) {
        Severity severity = level == Level.TRACE ? Severity.TRACE1 : Severity.valueOf(level.name());
        write(
                severity,
                name.substring(name.lastIndexOf('.') + 1) + ": "
                        + MessageFormatter.basicArrayFormat(pattern, arguments));
        if (cause != null) {
            StringWriter trace = new StringWriter();
            cause.printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(line -> write(severity, "  " + line.replace("\t", "  ")));
        }
    }

    private static void write(Severity severity, String message) {
        Note note = new Note(severity, MODULE, Origin.DEFAULT, Octets.fromText(message));
        Logs logs = target;
        if (logs != null) {
            logs.write(note);
        } else {
            System.err.print(new ErrorLine(note, null, null).formatted());
        }
    }
}
