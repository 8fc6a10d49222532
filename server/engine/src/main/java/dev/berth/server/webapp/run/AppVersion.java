package dev.berth.server.webapp.run;

import dev.berth.config.directive.Findings;
import dev.berth.config.text.Octets;
import dev.berth.config.tomcat.AppFiles;
import dev.berth.config.tomcat.Element;
import dev.berth.server.core.app.AppStatus;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Target;
import dev.berth.server.webapp.environment.ApiDetector;
import dev.berth.server.webapp.environment.AppContext;
import dev.berth.server.webapp.environment.AppSetup;
import dev.berth.server.webapp.environment.ContextAttributes;
import dev.berth.server.webapp.environment.ServletApi;
import dev.berth.server.webapp.environment.SiteUsers;
import dev.berth.server.webapp.find.AppName;
import dev.berth.server.webapp.find.AppSource;
import dev.berth.server.webapp.request.AppRequest;
import dev.berth.server.webapp.session.AppSessions;
import dev.berth.server.webapp.session.SessionGuard;
import dev.berth.server.webapp.session.SessionStores;
import dev.berth.server.webapp.tomcat.ContextXml;
import dev.berth.server.webapp.tomcat.Tomcat;
import dev.berth.server.webapp.work.Staged;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Attributes;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * One version of an app, from its start to its stop. It is a small Jetty of its own, with no connector, so that all it
 * does in the background runs on its own threads and all it registers goes away with it.
 */
public final class AppVersion {
    private static final int RETIRED = Integer.MIN_VALUE;
    private static final long DRAIN_POLL_MILLIS = 20;
    private static final String CHANNEL_OWNER = AppVersion.class.getName();

    private final AppName name;
    private final Staged files;
    private final Logger log;
    private final ServletApi api;
    private final AppThreads threads;
    private final ContextXml contextXml;
    private final AppContext context;
    private final AppSessions sessions;
    private final Server jetty;
    private final Object channelOwner = new Object();

    // The requests under way, with the sign bit set once no more may enter.
    private final AtomicInteger active = new AtomicInteger();
    private volatile Instant since = Instant.now();
    private boolean stopped;

    public AppVersion(AppSource source, Staged files, AppOptions options, Hosting hosting, Logger log)
            throws IOException {
        this.name = source.name();
        this.files = files;
        this.log = log;

        this.threads = new AppThreads(name, options.threads());
        Findings findings = new Findings();
        this.contextXml = new ContextXml(AppFiles.unpacked(files.root()), options.placed(), hosting.tomcats, findings);
        findings.all().forEach(finding -> log.warn("{}", Octets.toText(finding.position() + ": " + finding.message())));
        List<Element> descriptors = contextXml.webXml().roots();
        int installed = options.placed().host().descriptors().size();
        this.api = ApiDetector.detect(
                files.root(), installed == 0 ? null : descriptors.get(descriptors.size() - installed));
        AppSetup setup = new AppSetup(
                Octets.toText(name.site()),
                Octets.toText(name.contextPath()),
                files.root(),
                files.temp(),
                log,
                contextXml,
                new SiteUsers(contextXml.realm(), log));
        this.context = hosting.environments.assemble(api, setup);
        List<SessionStores.Place> former = new ArrayList<>();
        for (AppName other : source.otherNames()) {
            former.add(hosting.sessionsOf(other));
        }
        this.sessions = hosting.sessions.open(context, options.sessions(), hosting.sessionsOf(name), former, log);
        this.jetty = new Server(threads.pool(), hosting.server.getScheduler(), hosting.server.getByteBufferPool());
        ContextAttributes.preferOwnJasper(jetty);
        jetty.setHandler(context.handler());
    }

    synchronized void start() throws Exception {
        Thread.currentThread().setContextClassLoader(context.environment());
        contextXml.bind(context.namingScope());
        jetty.start();
    }

    /** To be called just before requests are sent here, with the version that has had them so far. */
    public void takeOverFrom(@Nullable AppVersion earlier) {
        since = Instant.now();
        contextXml
                .tomcat()
                .publish(
                        Octets.toText(name.site()),
                        new Tomcat.Running(contextXml, context.handler(), context.sessions()));
        if (earlier != null) {
            sessions.takeOverFrom(earlier.sessions);
        }
    }

    /** False, with the exchange untouched, if this version has retired. Never waits. */
    public boolean serve(Exchange exchange, Target.App target) {
        if (active.getAndUpdate(count -> count < 0 ? count : count + 1) < 0) {
            return false;
        }
        AtomicInteger counter = active;
        Request.addCompletionListener(exchange.request(), failure -> counter.decrementAndGet());
        threads.serve(exchange, target, this::handle);
        return true;
    }

    private void handle(Exchange exchange, Target.App target) {
        try {
            if (!contextXml.admits(exchange, target)) {
                return;
            }
            try (SessionGuard guard =
                    SessionGuard.enter(exchange, cause -> WaitingRequest.refuse(exchange, target, cause))) {
                Exchange guarded = guard.exchange();
                AppRequest request = new AppRequest(guarded, target, threads);
                claimChannel(request.getComponents().getCache());
                if (!context.handler().handle(request, request.answer(), guarded.callback())) {
                    exchange.fail(new Target.Status(HttpStatus.NOT_FOUND_404));
                }
            }
        } catch (Throwable failed) {
            exchange.callback().failed(failed);
        }
    }

    /** Jetty keeps a servlet channel with each connection, which would keep a retired version in memory. */
    private void claimChannel(Attributes cache) {
        if (!channelOwner.equals(cache.getAttribute(CHANNEL_OWNER))) {
            for (String key : List.copyOf(cache.getAttributeNameSet())) {
                if (key.startsWith("org.eclipse.jetty.ee")) {
                    cache.removeAttribute(key);
                }
            }
            cache.setAttribute(CHANNEL_OWNER, channelOwner);
        }
    }

    /** It may wait for a database. */
    public boolean hasSession(String id) throws IOException {
        return sessions.has(id);
    }

    /** Ends the sessions that have expired. It runs the app's listeners, so it takes one of the app's threads. */
    public void expireSessions() {
        if (threads.waiting() == 0 && threads.pool().isRunning()) {
            threads.pool().execute(sessions::expire);
        }
    }

    /** Takes no more requests, gives those under way some time to finish, and stops. */
    public void retire(Duration limit) {
        active.updateAndGet(count -> count | RETIRED);
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            while (active() > 0 && System.nanoTime() - deadline < 0) {
                Thread.sleep(DRAIN_POLL_MILLIS);
            }
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
        stop();
    }

    synchronized void stop() {
        if (stopped) {
            return;
        }
        stopped = true;
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        thread.setContextClassLoader(context.environment());
        boolean ran = jetty.isStarted();
        try {
            jetty.stop();
            jetty.destroy();
        } catch (Throwable failed) {
            // One that did not start fails again for the same cause.
            if (ran) {
                log.warn("did not stop cleanly", failed);
            }
        } finally {
            sessions.close();
            contextXml.close();
            context.release();
            thread.setContextClassLoader(own);
            files.delete();
        }
    }

    private int active() {
        return active.get() & ~RETIRED;
    }

    public ServletApi api() {
        return api;
    }

    public AppStatus status(Path file, long requests, @Nullable String problem) {
        return new AppStatus(
                name.site(),
                name.versionedPath(),
                file,
                AppStatus.State.RUNNING,
                api.toString(),
                since,
                requests,
                active(),
                threads.waiting(),
                sessions.inMemory(),
                sessions.problem(),
                problem);
    }

    @Override
    public String toString() {
        return name.toString();
    }
}
