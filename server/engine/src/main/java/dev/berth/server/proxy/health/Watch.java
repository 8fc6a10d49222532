package dev.berth.server.proxy.health;

import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.config.proxy.HealthCheck;
import dev.berth.config.proxy.Worker;
import dev.berth.server.core.seam.Platform;
import dev.berth.server.ground.log.ErrorLog;
import dev.berth.server.ground.log.Note;
import dev.berth.server.ground.vhost.VirtualHost;
import dev.berth.server.proxy.balance.Standing;
import dev.berth.server.proxy.call.Backend;
import dev.berth.server.proxy.client.Clients;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** Probes one member again and again, and changes its standing after enough results in a row that go against it. */
public final class Watch {
    private final Probe probe;
    private final Origin origin;
    private final Standing standing;
    private final Scheduler scheduler;
    private final ErrorLog log;
    private int against;
    private volatile boolean stopped;

    private Watch(Probe probe, Origin origin, Standing standing, Platform platform) {
        this.probe = probe;
        this.origin = origin;
        this.standing = standing;
        this.scheduler = platform.server().getScheduler();
        this.log = platform.logs();
    }

    /** Null for a member that is not to be checked. */
    public static @Nullable Watch start(
            VirtualHost site, Worker member, Standing standing, Clients clients, Platform platform) {
        HealthCheck check = member.tuning().healthCheck();
        if (check == null || member.tuning().isSwitchedOff()) {
            return null;
        }
        Probe probe = new Probe(
                site,
                new Backend(member.address(), member.tuning()),
                check,
                clients,
                platform.server().getThreadPool());
        Watch watch = new Watch(probe, member.origin(), standing, platform);
        watch.ask();
        return watch;
    }

    public void stop() {
        stopped = true;
    }

    private void ask() {
        if (!stopped) {
            probe.run(Callback.from(() -> heard(null), this::heard));
        }
    }

    private void heard(@Nullable Throwable fault) {
        if (stopped) {
            return;
        }
        boolean healthy = fault == null;
        HealthCheck check = probe.check();
        if (healthy != standing.isFailing()) {
            against = 0;
            standing.judge(healthy);
        } else if (++against >= (healthy ? check.passes() : check.fails())) {
            against = 0;
            standing.judge(healthy);
            String news = fault == null
                    ? " passes its health check, and gets requests again"
                    : " fails its health check, and gets no requests: " + Backend.reason(fault);
            Severity severity = healthy ? Severity.NOTICE : Severity.WARN;
            log.write(
                    probe.site(),
                    new Note(severity, "proxy_hcheck", origin, probe.member().describe() + news));
        }
        scheduler.schedule(this::ask, check.interval());
    }
}
