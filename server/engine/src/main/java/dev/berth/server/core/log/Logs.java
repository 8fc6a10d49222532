package dev.berth.server.core.log;

import dev.berth.config.directive.Findings;
import dev.berth.config.logs.Destination;
import dev.berth.config.logs.LogLevels;
import dev.berth.config.logs.LogSettings;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.config.regex.MatchLimitException;
import dev.berth.config.text.Octets;
import dev.berth.server.core.expr.ExpressionException;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.ground.log.ErrorLog;
import dev.berth.server.ground.log.Note;
import dev.berth.server.ground.log.OpenLogs;
import dev.berth.server.ground.log.Outlet;
import dev.berth.server.ground.log.Sink;
import dev.berth.server.ground.log.Writers;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.service.Service;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.RequestLog;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.component.ContainerLifeCycle;
import org.jspecify.annotations.Nullable;

/** Error logs and access logs. No method that writes ever waits, and no trouble with a log stops the serving. */
public final class Logs extends ContainerLifeCycle implements Service, ErrorLog, RequestLog {
    private static final Duration CLOSING_TIME = Duration.ofSeconds(3);

    private final Launch launch;
    private final Writers writers = new Writers();
    private final Sink console;
    private final Map<Destination, Sink> sinks = new ConcurrentHashMap<>();
    private final List<CompletableFuture<?>> closing = new ArrayList<>();
    private volatile @Nullable VirtualHost main;
    private volatile boolean anyAccessLog;

    public Logs(Launch launch) {
        this.launch = launch;
        this.console = sink(Destination.STANDARD_ERROR, "/", true);
    }

    @Override
    public void check(Sites sites, Findings findings) {
        String ownFolder = Octets.fromPath(launch.base().resolve("logs")) + "/";
        Map<Destination, Origin> destinations = SiteLogs.destinations(sites);
        long mayStayOpen = OpenLogs.mostOf(destinations.size());
        if (mayStayOpen < destinations.size()) {
            findings.warning(
                    sites.main().origin(),
                    "the limit on open files lets only " + mayStayOpen + " of " + destinations.size()
                            + " logs stay open; the rest are opened for each write, with the rights of User. Raise the limit (ulimit -n)");
        }
        destinations.forEach((destination, origin) -> {
            String problem = isIn(ownFolder, destination) && !Files.exists(Octets.toPath(ownFolder))
                    ? null
                    : Outlet.to(destination, sites.configuration().serverRoot(), true, unheard -> {})
                            .foreseenProblem();
            if (problem != null) {
                String outcome = sinks.containsKey(destination)
                        ? "its lines go on to the file that is open, if there is one"
                        : "requests are served, but its lines are dropped";
                findings.warning(origin, "cannot write the log " + destination + ": " + problem + "; " + outcome);
            }
        });
    }

    private static boolean isIn(String folder, Destination destination) {
        return destination.text().startsWith(folder) && destination.text().indexOf('/', folder.length()) < 0;
    }

    @Override
    public synchronized void apply(Sites sites) throws StartException {
        Set<Destination> wanted = SiteLogs.destinations(sites).keySet();
        closing.removeIf(CompletableFuture::isDone);
        for (Destination destination : List.copyOf(sinks.keySet())) {
            if (!wanted.contains(destination)) {
                retire(sinks.remove(destination));
            }
        }
        main = sites.main();
        sinks.values().forEach(Sink::reopen);
        open(sites, wanted);
        LibraryLogger.sendTo(this, sites.main().settings().get(LogSettings.LEVEL));
    }

    /** Opens the logs that a coming configuration adds, and leaves the others to the one still in force. */
    public synchronized void open(Sites sites) {
        open(sites, SiteLogs.destinations(sites).keySet());
    }

    private void open(Sites sites, Set<Destination> wanted) {
        makeOwnFolder(wanted);
        long mayStayOpen = OpenLogs.mostOf(sinks.size() + wanted.size());
        for (Destination destination : wanted) {
            if (sinkFor(destination) == null) {
                Sink sink = sink(destination, sites.configuration().serverRoot(), sinks.size() < mayStayOpen);
                sink.open();
                sinks.put(destination, sink);
            }
        }
        if (sites.all().stream()
                .map(VirtualHost::ownSettings)
                .anyMatch(own -> own.has(LogSettings.ACCESS_LOGS) || own.has(LogSettings.GLOBAL_LOGS))) {
            anyAccessLog = true;
        }
    }

    private Sink sink(Destination destination, String serverRoot, boolean stayOpen) {
        Consumer<String> complaints = problem -> complain(destination, problem);
        return new Sink(destination, Outlet.to(destination, serverRoot, stayOpen, complaints), writers, complaints);
    }

    /** Null for a log that a reload has just taken away. */
    private @Nullable Sink sinkFor(Destination destination) {
        return destination.equals(Destination.STANDARD_ERROR) ? console : sinks.get(destination);
    }

    /** BASE/logs is Berth's to make. Any other folder that is missing is more likely a mistake. */
    private void makeOwnFolder(Set<Destination> destinations) {
        Path folder = launch.base().resolve("logs");
        String name = Octets.fromPath(folder) + "/";
        try {
            if (!Files.exists(folder) && destinations.stream().anyMatch(destination -> isIn(name, destination))) {
                Files.createDirectories(folder);
            }
        } catch (IOException failed) {
            write(new Note(Severity.ERROR, "core", Origin.DEFAULT, "cannot make the folder " + name + ": " + failed));
        }
    }

    private void retire(@Nullable Sink sink) {
        if (sink != null) {
            closing.add(sink.close()
                    .orTimeout(CLOSING_TIME.toMillis(), TimeUnit.MILLISECONDS)
                    .exceptionally(stuck -> {
                        sink.abandon();
                        return null;
                    }));
        }
    }

    @Override
    protected void doStop() throws Exception {
        close();
        super.doStop();
    }

    /** Writes what is waiting and ends the piped programs, also after a start that never got as far as Jetty. */
    public synchronized void close() {
        if (writers.isStopped()) {
            return;
        }
        LibraryLogger.stopSendingTo(this);
        List.copyOf(sinks.keySet()).forEach(destination -> retire(sinks.remove(destination)));
        closing.forEach(CompletableFuture::join);
        retire(console);
        closing.forEach(CompletableFuture::join);
        writers.stop();
    }

    /** Writes and clears lookup.scope().messages(). */
    public void writeNotes(Lookup lookup) {
        List<Note> notes = lookup.scope().messages();
        if (!notes.isEmpty()) {
            notes.forEach(note -> write(new ErrorLine(note, lookup.site(), lookup)));
            notes.clear();
        }
    }

    @Override
    public void write(VirtualHost site, Note note) {
        if (LogLevels.wants(site.settings(), note.module(), note.severity())) {
            write(new ErrorLine(note, site, null));
        }
    }

    /** A line for the main error log. */
    void write(Note note) {
        write(new ErrorLine(note, main, null));
    }

    private void write(ErrorLine line) {
        errorLogOf(line.site()).add(line.formatted());
    }

    private Sink errorLogOf(@Nullable VirtualHost site) {
        return site == null ? console : sinks.getOrDefault(site.settings().get(LogSettings.ERROR_LOG), console);
    }

    /** Trouble with a log is told on standard error too, since the error log may be on the same full disk. */
    private void complain(Destination about, String problem) {
        CharSequence line =
                new ErrorLine(new Note(Severity.ERROR, "log_config", Origin.DEFAULT, problem), main, null).formatted();
        for (Sink sink : new HashSet<>(List.of(errorLogOf(main), console))) {
            if (!sink.equals(sinkFor(about))) {
                sink.add(line);
            }
        }
    }

    @Override
    public void log(Request request, Response response) {
        Lookup lookup = Lookup.of(request);
        if (lookup == null) {
            return;
        }
        writeNotes(lookup);
        if (anyAccessLog) {
            AccessLine line = new AccessLine(request, response, lookup);
            for (SiteLogs.Entry entry : SiteLogs.of(lookup.site()).entries()) {
                add(line, entry, lookup.site());
            }
        }
    }

    private void add(AccessLine line, SiteLogs.Entry entry, VirtualHost site) {
        Sink sink = sinkFor(entry.log().to());
        try {
            if (sink != null && line.belongsIn(entry.log())) {
                LineBytes bytes = line.in(entry.format());
                sink.add(bytes.array(), bytes.length());
            }
        } catch (ExpressionException | MatchLimitException failed) {
            write(
                    site,
                    new Note(
                            Severity.WARN,
                            "log_config",
                            entry.log().origin(),
                            "a request was not logged: " + failed.getMessage()));
        }
    }
}
