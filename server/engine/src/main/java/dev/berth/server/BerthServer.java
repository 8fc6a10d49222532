package dev.berth.server;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Origin;
import dev.berth.server.core.explain.Explainer;
import dev.berth.server.core.log.Logs;
import dev.berth.server.core.site.FrontHandler;
import dev.berth.server.core.site.Generation;
import dev.berth.server.ground.connection.Connectors;
import dev.berth.server.ground.connection.InheritedSockets;
import dev.berth.server.ground.process.ClosedFiles;
import dev.berth.server.ground.process.Privileges;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.service.Service;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.thread.BufferStacks;
import dev.berth.server.ground.thread.FrugalPool;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.proxy.ProxyFeature;
import dev.berth.server.proxy.balance.Roster;
import dev.berth.server.webapp.WebApps;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.component.LifeCycle;
import org.slf4j.LoggerFactory;

/** A running Berth: Jetty, the services that outlive a reload, and the configuration now in force. */
public final class BerthServer implements AutoCloseable {
    static {
        // Jetty would ask JMX, which takes longer to start than all of Jetty does. The figure only pads some arrays.
        System.getProperties().putIfAbsent("org.eclipse.jetty.util.referencesPerCacheLine", "16");
    }

    private static final int MOST_THREADS = 200;
    private static final int LEAST_THREADS = 8;

    private final Server jetty =
            new Server(new FrugalPool("berth", MOST_THREADS, LEAST_THREADS), null, new BufferStacks());
    private final Launch launch;
    private final Assembly parts;
    private final FrontHandler front;
    private volatile boolean handedOver;

    private BerthServer(Configuration configuration, Launch launch, Findings findings) {
        this.launch = launch;
        this.parts = Assembly.of(jetty, launch);
        this.front = new FrontHandler(prepare(configuration, findings));
    }

    /** All that {@link #start} would validate, binding nothing. */
    public static void check(Configuration configuration, Launch launch, Findings findings) {
        Sites sites = new Sites(configuration);
        Assembly idle = Assembly.idle(launch);
        idle.check(sites, findings);
        idle.features().forEach(feature -> feature.inspect(sites, findings));
        idle.hooks(sites, Runnable::run, findings);
        idle.listNeeds(sites, ClosedFiles.reportingTo(findings, configuration.main(), launch));
    }

    /** The code that would decide a configuration's requests, with no server around it. */
    public static Explainer explainer(Sites sites, Launch launch, Findings findings) {
        Assembly idle = Assembly.idle(launch);
        idle.features().forEach(feature -> feature.survey(sites));
        return new Explainer(idle.hooks(sites, Runnable::run, findings), launch, idle.apps());
    }

    /** Returns when it is serving. Warnings are added to the findings; errors are thrown. */
    public static BerthServer start(Configuration configuration, Launch launch, Findings findings)
            throws StartException {
        return start(configuration, launch, InheritedSockets.NONE, findings);
    }

    public static BerthServer start(
            Configuration configuration, Launch launch, InheritedSockets sockets, Findings findings)
            throws StartException {
        BerthServer server = new BerthServer(configuration, launch, findings);
        server.connectors().inherit(sockets);
        refuseErrors(findings);
        boolean started = false;
        try {
            server.startJetty();
            started = true;
        } finally {
            if (!started) {
                server.close();
            }
        }
        return server;
    }

    /** Returns when the new configuration is serving. If it throws, the old one still is. */
    public synchronized void reload(Configuration configuration, Findings findings) throws StartException {
        if (!jetty.isRunning()) {
            throw new StartException(Origin.DEFAULT, "the server has stopped");
        }
        Generation next = prepare(configuration, findings);
        refuseErrors(findings);
        Connectors.Reservation ports = parts.connectors().reserve(next.sites());
        boolean ready = false;
        try {
            parts.logs().open(next.sites());
            parts.applyFeatures(next.sites());
            parts.activateFeatures(next.sites());
            ready = true;
        } finally {
            if (!ready) {
                ports.cancel();
                restore();
            }
        }
        // A port opens only under the rules that name it, and a log closes only when no rule in force does.
        ports.commit(() -> front.replace(next));
        parts.logs().apply(next.sites());
        parts.commitFeatures(next.sites());
        limitStopTime();
    }

    /** Leaves new connections and the base folder to the process that has taken over. Only {@link #close} may follow. */
    public synchronized void handOver() {
        handedOver = true;
        parts.connectors().handOver();
        parts.features().forEach(Service::handOver);
    }

    /** Opens the log files anew, as after rotating them. */
    public synchronized void reopenLogs() throws StartException {
        parts.logs().apply(sites());
    }

    public Sites sites() {
        return front.generation().sites();
    }

    public Connectors connectors() {
        return parts.connectors();
    }

    public WebApps apps() {
        return parts.apps();
    }

    /** The members of all balancers. */
    public Roster members() {
        return parts.features().stream()
                .filter(ProxyFeature.class::isInstance)
                .map(proxy -> ((ProxyFeature) proxy).roster())
                .findFirst()
                .orElseThrow();
    }

    /** A line for each program that Berth keeps running. */
    public List<String> programs() {
        return parts.features().stream()
                .flatMap(feature -> feature.programs().stream())
                .toList();
    }

    public Logs logs() {
        return parts.logs();
    }

    /** Jetty's picture of the running server: its connectors, its handlers and each site's context. */
    public String dump() {
        return jetty.dump();
    }

    /** Finishes the requests under way, then stops. */
    @Override
    public synchronized void close() {
        try {
            jetty.stop();
        } catch (Exception unfinished) {
            LoggerFactory.getLogger(BerthServer.class).warn("stopped with work unfinished: {}", unfinished.toString());
        }
        // A start that failed half-way leaves ports bound that Jetty never took on.
        for (Connector connector : jetty.getConnectors()) {
            if (connector instanceof ServerConnector bound) {
                bound.close();
            }
        }
        parts.logs().close();
    }

    private Generation prepare(Configuration configuration, Findings findings) {
        Sites sites = new Sites(configuration);
        parts.check(sites, findings);
        return new Generation(
                parts.platform(), parts.connectors(), parts.hooks(sites, jetty.getThreadPool(), findings));
    }

    private void startJetty() throws StartException {
        Sites sites = sites();
        jetty.addBean(parts.logs());
        parts.features().stream().filter(LifeCycle.class::isInstance).forEach(jetty::addBean);
        // A server that may change its handlers at any time hands every request to another thread.
        jetty.setDynamic(false);
        jetty.setRequestLog((request, response) -> {
            front.log(request, response);
            parts.logs().log(request, response);
        });
        jetty.setHandler(new GracefulHandler(front) {
            // Jetty answers 503 to a request that comes during a stop. In a restart, connections are served until they
            // end.
            @Override
            public CompletableFuture<Void> shutdown() {
                return handedOver ? CompletableFuture.completedFuture(null) : super.shutdown();
            }
        });
        jetty.setErrorHandler(front::handleError);
        limitStopTime();
        // Whatever may need root comes first: ports, keys and logs.
        parts.connectors().apply(sites);
        parts.logs().apply(sites);
        parts.applyFeatures(sites);
        Privileges.drop(sites, launch);
        try {
            jetty.start();
        } catch (Exception failed) {
            throw new StartException(Origin.DEFAULT, "cannot start: " + failed);
        }
        // The scheduler's thread is made by its first task, which must not be an app's.
        jetty.getScheduler().schedule(() -> {}, Duration.ZERO);
        parts.activateFeatures(sites);
        parts.commitFeatures(sites);
        front.open();
    }

    /** Takes back what a refused reload had begun. */
    private void restore() throws StartException {
        parts.logs().apply(sites());
        parts.applyFeatures(sites());
        parts.activateFeatures(sites());
    }

    private void limitStopTime() {
        int seconds = sites().configuration().main().get(ConnectionSettings.STOP_TIMEOUT);
        // To httpd 0 is no limit; to Jetty it is no wait.
        jetty.setStopTimeout(TimeUnit.SECONDS.toMillis(seconds == 0 ? Integer.MAX_VALUE : seconds));
    }

    private static void refuseErrors(Findings findings) throws StartException {
        if (findings.hasErrors()) {
            throw new StartException(findings.all().stream()
                    .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                    .toList());
        }
    }
}
