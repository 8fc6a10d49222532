package dev.berth.server.proxy.health;

import dev.berth.config.expr.Condition;
import dev.berth.config.proxy.HealthCheck;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.regex.MatchLimitException;
import dev.berth.server.core.expr.ExpressionException;
import dev.berth.server.core.expr.Expressions;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.RequestScope;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.disk.DiskCache;
import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.http.RequestTarget;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import dev.berth.server.proxy.ajp.AjpCall;
import dev.berth.server.proxy.call.Backend;
import dev.berth.server.proxy.client.Clients;
import dev.berth.server.proxy.client.Line;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.Callback;

/** Asks one member, once, whether it is well. */
record Probe(VirtualHost site, Backend member, HealthCheck check, Clients clients, Executor pool) {
    /** The callback fails with the reason if it is not. */
    void run(Callback verdict) {
        Duration toConnect = member.connectTimeout(site.settings());
        Duration toPong = Objects.requireNonNullElse(member.options().ping(), toConnect);
        switch (check.method()) {
            case "TCP" ->
                bare(line -> line.dial(toConnect, endPoint -> hangUp(endPoint, verdict), verdict::failed), verdict);
            case "CPING" -> bare(line -> AjpCall.ping(line, toConnect, toPong, verdict), verdict);
            default -> fetch(toConnect, verdict);
        }
    }

    private void bare(Consumer<Line> user, Callback verdict) {
        clients.spareLine(site.settings(), member.url(), null, user, verdict::failed);
    }

    private Connection hangUp(EndPoint endPoint, Callback verdict) {
        return new AbstractConnection(endPoint, pool) {
            @Override
            public void onOpen() {
                close();
                verdict.succeeded();
            }

            @Override
            public void onFillable() {
                // It never asks to read.
            }
        };
    }

    private void fetch(Duration toConnect, Callback verdict) {
        Fetch fetch = new Fetch(member.url(), check, member.timeout(site.settings()));
        // An expression may read files, so it is kept off the selector.
        var unused = fetch.answer.whenCompleteAsync(
                (answer, failure) -> {
                    if (failure == null) {
                        judge(answer, verdict);
                    } else {
                        verdict.failed(failure);
                    }
                },
                pool);
        Consumer<Throwable> failed = fetch.answer::completeExceptionally;
        if (member.url().isHttp2()) {
            clients.http2(site.settings(), member, fetch::inHttp2, failed);
        } else {
            clients.spareLine(
                    site.settings(), member.url(), fetch.host(), line -> fetch.inHttp1(line, toConnect), failed);
        }
    }

    private void judge(Fetch.Answer answer, Callback verdict) {
        Condition test = site.settings().get(ProxySettings.HEALTH_TESTS).get(check.expression());
        try {
            if (test == null ? answer.status() < HttpStatus.BAD_REQUEST_400 : holds(test, answer)) {
                verdict.succeeded();
            } else {
                String unmet = test == null ? "" : ", and " + check.expression() + " does not hold";
                verdict.failed(new IOException("it answered " + answer.status() + unmet));
            }
        } catch (ExpressionException | MatchLimitException unfinished) {
            verdict.failed(unfinished);
        }
    }

    private static final class NoSubrequests implements RequestScope.SubrequestRunner {
        @Override
        public Target prepare(Lookup subrequest) {
            return new Target.Status(HttpStatus.NOT_FOUND_404);
        }

        @Override
        public Decision finish(Lookup subrequest, Outcome prepared) {
            return new Decision(subrequest, prepare(subrequest));
        }
    }

    /** Expressions are about a request, so one is made up for the probe. */
    private boolean holds(Condition test, Fetch.Answer answer) {
        InetSocketAddress nobody = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        Incoming probe = new Incoming(
                check.httpMethod(),
                RequestTarget.parse("/", null),
                check.isHttp11() ? "HTTP/1.1" : "HTTP/1.0",
                HttpFields.EMPTY,
                nobody,
                nobody,
                null,
                System.currentTimeMillis());
        Lookup lookup = new Lookup(new RequestScope(
                probe,
                new Sites.Choice(site, null, Sites.Reason.DEFAULT),
                new DiskCache(false, Runnable::run).waiting(),
                new NoSubrequests(),
                false));
        lookup.notes().put(Expressions.HEALTH_CHECK_BODY, answer.body());
        return Expressions.test(test, lookup, answer.status(), answer.headers());
    }
}
