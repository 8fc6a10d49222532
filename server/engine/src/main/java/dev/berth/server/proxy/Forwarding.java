package dev.berth.server.proxy;

import dev.berth.config.hints.HintSettings;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.ProxyTls;
import dev.berth.server.core.backend.BackendUrls;
import dev.berth.server.core.backend.ErrorOverride;
import dev.berth.server.core.backend.ForwardedHeaders;
import dev.berth.server.core.backend.Interim;
import dev.berth.server.core.backend.JkTarget;
import dev.berth.server.core.backend.StickyRoute;
import dev.berth.server.core.log.Logs;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.upstream.Relay;
import dev.berth.server.core.upstream.RequestBody;
import dev.berth.server.ground.connection.WatchedEndPoint;
import dev.berth.server.proxy.ajp.AjpCall;
import dev.berth.server.proxy.ajp.AjpConnection;
import dev.berth.server.proxy.balance.Member;
import dev.berth.server.proxy.balance.Pool;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.call.Backend;
import dev.berth.server.proxy.client.Clients;
import dev.berth.server.proxy.client.KeptConnections;
import dev.berth.server.proxy.client.Line;
import dev.berth.server.proxy.client.Outlet;
import dev.berth.server.proxy.gateway.GatewayCall;
import dev.berth.server.proxy.http.BackendConnection;
import dev.berth.server.proxy.http.Http1Call;
import dev.berth.server.proxy.http.Http2Call;
import dev.berth.server.proxy.http.HttpCall;
import java.io.IOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** One request on its way through the proxy: which back end gets it, and what the client is told if that fails. */
final class Forwarding implements Attempt {
    /** What all requests share. */
    record Means(
            Clients clients,
            KeptConnections<BackendConnection> servers,
            KeptConnections<AjpConnection> tomcats,
            Logs logs) {}

    private final Means means;
    private final Lookup lookup;
    private final Origin origin;
    private final RequestBody body;
    private volatile Exchange exchange;
    private @Nullable Pool pool;
    private String rest = "";
    private boolean byJk;
    private Set<Member> tried = Set.of();
    private @Nullable Member member;
    private @Nullable Backend backend;
    private volatile Consumer<Throwable> abort = cause -> {};
    private volatile @Nullable Throwable clientLoss;

    Forwarding(Means means, Exchange exchange, Origin origin) {
        this.means = means;
        this.exchange = exchange;
        this.lookup = exchange.lookup();
        this.origin = origin;
        this.body = new RequestBody(exchange);
    }

    void toUrl(ProxyWorkers workers, BackendUrl url) {
        if (!countHop()) {
            return;
        }
        watchClient();
        Pool named = url.isBalancer() ? workers.pool(url.host()) : null;
        if (named != null) {
            share(named, url.rest());
        } else if (url.isBalancer()) {
            refuse(HttpStatus.SERVICE_UNAVAILABLE_503, "balancer://" + url.host() + " has no members");
        } else {
            call(workers.backendFor(url));
        }
    }

    void toWorker(ProxyWorkers workers, JkTarget target) {
        byJk = true;
        watchClient();
        share(workers.jkPool(target.worker()), target.uri() + BackendUrls.query(lookup));
    }

    @Override
    public Exchange exchange() {
        return exchange;
    }

    @Override
    public Backend backend() {
        return Objects.requireNonNull(backend);
    }

    @Override
    public RequestBody body() {
        return body;
    }

    @Override
    public void onClientLoss(Consumer<Throwable> action) {
        abort = action;
        Throwable loss = clientLoss;
        if (loss != null) {
            action.accept(loss);
        }
    }

    @Override
    public boolean isRepeatable() {
        return clientLoss == null && Attempt.super.isRepeatable();
    }

    @Override
    public void unreachable(Throwable cause) {
        tryAnother(true, HttpStatus.SERVICE_UNAVAILABLE_503, " cannot be reached: ", cause);
    }

    @Override
    public void failedOver(int status, Throwable cause) {
        tryAnother(isRepeatable(), status, " gave no answer: ", cause);
    }

    @Override
    public void failed(int status, Throwable cause) {
        if (!endedByClient()) {
            if (cause instanceof TimeoutException
                    && pool != null
                    && pool.options().failsOnTimeout()) {
                takeMemberOut();
            }
            refuse(status, backend().describe() + " gave no whole answer: " + Backend.reason(cause));
        }
    }

    @Override
    public void interim(int status, HttpFields headers) {
        // Berth has answered the client's Expect itself.
        boolean wanted = status != HttpStatus.CONTINUE_100
                && !"Suppress".equalsIgnoreCase(lookup.env().get("proxy-interim-response"));
        boolean unasked = status == HttpStatus.EARLY_HINTS_103
                && lookup.incoming().protocol().startsWith("HTTP/2")
                && !lookup.settings().get(HintSettings.ENABLED);
        if (wanted && !unasked) {
            exchange = Interim.send(exchange, status, headers);
        }
    }

    @Override
    public void answer(int status, HttpFields headers, Content.Source content) {
        if (pool != null && pool.options().failsOn(status)) {
            takeMemberOut();
        }
        if (!byJk && ErrorOverride.applies(lookup, status)) {
            content.fail(new IOException("replaced by the site's error page"));
            exchange.fail(ErrorOverride.status(lookup, status, headers));
            return;
        }
        Consumer<Throwable> broken = cause -> failed(HttpStatus.BAD_GATEWAY_502, cause);
        try {
            new Relay(exchange, broken).send(status, headers, content);
        } catch (RuntimeException unsendable) {
            // The selector would only log it, and leave the request hanging.
            content.fail(unsendable);
            broken.accept(unsendable);
        }
    }

    @Override
    public void log(String module, String message) {
        lookup.log(Severity.ERROR, module, origin, message);
        means.logs().writeNotes(lookup);
    }

    private void watchClient() {
        // While the back end thinks, the client is rightly silent; the back end's own time-out covers that.
        exchange.request().addIdleTimeoutListener(timeout -> false);
        exchange.request().addFailureListener(cause -> {
            clientLoss = cause;
            abort.accept(cause);
        });
    }

    private void share(Pool members, String afterName) {
        pool = members;
        rest = afterName;
        tried = new HashSet<>();
        callNextMember(members);
    }

    private void callNextMember(Pool members) {
        String route = StickyRoute.of(lookup, members.options(), rest);
        Member next = members.acquire(route, tried);
        if (next == null) {
            refuse(HttpStatus.SERVICE_UNAVAILABLE_503, "no member of " + members.name() + " can take requests");
            return;
        }
        member = next;
        tried.add(next);
        Request request = exchange.request();
        Request.addCompletionListener(request, outcome -> {
            long bytes = Request.getContentBytesRead(request) + Response.getContentBytesWritten(exchange.response());
            members.release(next, next.equals(member) ? Math.max(0, bytes) : 0);
        });
        if (!byJk) {
            members.publish(lookup, next, route);
        }
        call(next.backend(rest));
    }

    private void call(Backend chosen) {
        backend = chosen;
        BackendUrl url = chosen.url();
        if (!url.isSpoken()) {
            refuse(HttpStatus.SERVICE_UNAVAILABLE_503, "Berth does not speak " + url.scheme());
        } else if (url.isSecure() && !lookup.settings().get(ProxyTls.ENGINE)) {
            refuse(HttpStatus.INTERNAL_SERVER_ERROR_500, chosen.describe() + " needs SSLProxyEngine On");
        } else {
            Consumer<Throwable> broken = cause -> failed(HttpStatus.INTERNAL_SERVER_ERROR_500, cause);
            body.prepare(lengthFor(url), Callback.from(() -> connect(broken), broken));
        }
    }

    private RequestBody.Length lengthFor(BackendUrl url) {
        if (url.isHttp()) {
            return HttpCall.lengthFor(lookup, url);
        }
        return url.isAjp() ? RequestBody.Length.IF_AT_HAND : RequestBody.Length.AT_ANY_COST;
    }

    private void connect(Consumer<Throwable> broken) {
        BackendUrl url = backend().url();
        if (endedByClient()) {
            return;
        }
        if (url.isHttp2()) {
            means.clients().http2(lookup.settings(), backend(), client -> new Http2Call(this, client).send(), broken);
            return;
        }
        String host = ForwardedHeaders.hostFor(lookup, url);
        ManagedSelector selector = WatchedEndPoint.selectorOf(
                exchange.request().getConnectionMetaData().getConnection().getEndPoint());
        means.clients().line(lookup.settings(), url, host, selector, line -> speak(line, host), broken);
    }

    private void speak(Line line, String host) {
        BackendUrl url = backend().url();
        if (url.isHttp()) {
            Http1Call.send(this, line, host, means.servers());
        } else if (url.isAjp()) {
            new AjpCall(this, line, means.tomcats(), byJk).send();
        } else {
            new GatewayCall(this, line).send();
        }
    }

    private void tryAnother(boolean harmless, int status, String what, Throwable cause) {
        if (endedByClient()) {
            return;
        }
        log("proxy", backend().describe() + what + Backend.reason(cause));
        if (!(cause instanceof Outlet.Full)) {
            takeMemberOut();
        }
        if (harmless && pool != null && pool.allowsMoreThan(tried.size())) {
            callNextMember(pool);
        } else {
            exchange.fail(new Target.Status(status, origin));
        }
    }

    /** Ends the exchange if the fault is the client's, for which no back end is to be blamed. */
    private boolean endedByClient() {
        Throwable own = body.failure();
        Throwable loss = clientLoss;
        if (own != null) {
            int code = own instanceof TimeoutException ? HttpStatus.REQUEST_TIMEOUT_408 : HttpStatus.BAD_REQUEST_400;
            exchange.fail(new Target.Status(own instanceof HttpException http ? http.getCode() : code, origin));
        } else if (loss != null) {
            exchange.callback().failed(loss);
        }
        return own != null || loss != null;
    }

    private void takeMemberOut() {
        if (pool != null && member != null) {
            pool.takeOut(member);
        }
    }

    private void refuse(int status, String cause) {
        log("proxy", cause);
        exchange.fail(new Target.Status(status, origin));
    }

    /** Counts Max-Forwards down. False if the request ends here. */
    private boolean countHop() {
        String sent = lookup.header("Max-Forwards");
        if (sent != null && !sent.matches("0*[1-9]\\d{0,17}")) {
            if (sent.equals("0") && lookup.request().method.equals("OPTIONS")) {
                exchange.response().write(true, BufferUtil.EMPTY_BUFFER, exchange.callback());
            } else {
                refuse(HttpStatus.BAD_REQUEST_400, "Max-Forwards is used up or is no number; is there a proxy loop?");
            }
            return false;
        }
        long left = sent != null ? Long.parseLong(sent) - 1 : lookup.settings().get(ProxySettings.MAX_FORWARDS);
        if (left >= 0) {
            lookup.request().editHeaders(headers -> headers.put(HttpHeader.MAX_FORWARDS, left));
        }
        return true;
    }
}
