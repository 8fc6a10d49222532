package dev.berth.server.proxy.client;

import dev.berth.config.model.Settings;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.server.proxy.call.Backend;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.ContainerLifeCycle;
import org.eclipse.jetty.util.component.LifeCycle;
import org.jspecify.annotations.Nullable;

/**
 * What it takes to connect, for each way of connecting that is in use; most servers have one. Each is made when it is
 * first needed, on a thread that may wait, and from then on is handed over at once.
 */
public final class Clients extends ContainerLifeCycle {
    private record Way(@Nullable String from, TlsPolicy.@Nullable Names tls) {
        static Way to(BackendUrl url, Settings settings) {
            return new Way(
                    url.socket() == null ? settings.find(ProxySettings.SOURCE_ADDRESS) : null,
                    url.isSecure() ? TlsPolicy.Names.of(settings) : null);
        }
    }

    /** Jetty's client has its time-out for connecting once, for all its connections. */
    private record Http2Way(Way way, Duration connectTimeout) {}

    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(1);

    private final Server server;
    private final Map<Way, Outlet> outlets = new ConcurrentHashMap<>();
    private final Map<Http2Way, HttpClient> http2 = new ConcurrentHashMap<>();
    private final Map<TlsPolicy.Names, TlsPolicy> policies = new HashMap<>();
    private @Nullable SpareSelector spare;

    public Clients(Server server) {
        this.server = server;
    }

    /** Takes freshly read certificates on. Connections made with others finish their requests and get no more. */
    public synchronized void trust(Map<TlsPolicy.Names, TlsPolicy> fresh) {
        Predicate<Way> outdated =
                way -> way.tls() != null && !Objects.equals(policies.get(way.tls()), fresh.get(way.tls()));
        outlets.keySet().removeIf(outdated);
        for (Http2Way key : List.copyOf(http2.keySet())) {
            if (outdated.test(key.way())) {
                retire(Objects.requireNonNull(http2.remove(key)));
            }
        }
        policies.clear();
        policies.putAll(fresh);
    }

    /** @param host the Host header, if the connection is to have TLS where the URL asks for it */
    public void line(
            Settings settings,
            BackendUrl url,
            @Nullable String host,
            ManagedSelector selector,
            Consumer<Line> user,
            Consumer<Throwable> failed) {
        Way way = Way.to(url, settings);
        Outlet outlet = outlets.get(way);
        if (outlet == null) {
            later(() -> line(outlet(way), selector, url, host), user, failed);
        } else {
            hand(line(outlet, selector, url, host), user, failed);
        }
    }

    /** For a call that no client has asked for. */
    public void spareLine(
            Settings settings, BackendUrl url, @Nullable String host, Consumer<Line> user, Consumer<Throwable> failed) {
        later(() -> line(outlet(Way.to(url, settings)), spareSelector(), url, host), user, failed);
    }

    public void http2(Settings settings, Backend backend, Consumer<HttpClient> user, Consumer<Throwable> failed) {
        Http2Way key = new Http2Way(Way.to(backend.url(), settings), backend.connectTimeout(settings));
        HttpClient client = http2.get(key);
        if (client == null) {
            later(() -> launch(key), user, failed);
        } else {
            hand(client, user, failed);
        }
    }

    @Override
    protected synchronized void doStop() throws Exception {
        for (LifeCycle part : getBeans(LifeCycle.class)) {
            part.stop();
        }
        super.doStop();
    }

    /** A health check may come this far after the stop, and nobody would end what it starts. */
    private void requireRunning() {
        if (!isRunning()) {
            throw new IllegalStateException("the server is stopping");
        }
    }

    /** Each client has threads of its own. It forgets a back end some time after their last connection has closed. */
    private void retire(HttpClient client) {
        Runnable look = () -> {
            if (client.getDestinations().isEmpty()) {
                LifeCycle.stop(client);
                removeBean(client);
            } else {
                retire(client);
            }
        };
        server.getScheduler().schedule(() -> server.getThreadPool().execute(look), BETWEEN_LOOKS);
    }

    private static Line line(Outlet outlet, ManagedSelector selector, BackendUrl url, @Nullable String host) {
        String tlsName = host != null && url.isSecure() ? BackendTls.nameIn(host) : null;
        return new Line(outlet, selector, url.socket(), url.host(), url.portOrDefault(), tlsName);
    }

    private <T> void later(Callable<T> maker, Consumer<T> user, Consumer<Throwable> failed) {
        try {
            server.getThreadPool().execute(() -> {
                try {
                    user.accept(maker.call());
                } catch (Exception broken) {
                    failed.accept(broken);
                }
            });
        } catch (RejectedExecutionException stopping) {
            failed.accept(stopping);
        }
    }

    private static <T> void hand(T means, Consumer<T> user, Consumer<Throwable> failed) {
        try {
            user.accept(means);
        } catch (RuntimeException broken) {
            failed.accept(broken);
        }
    }

    private synchronized Outlet outlet(Way way) throws Exception {
        Outlet outlet = outlets.get(way);
        if (outlet == null) {
            TlsPolicy.Names names = way.tls();
            BackendTls tls = names == null ? null : new BackendTls(policies.computeIfAbsent(names, TlsPolicy::read));
            if (tls != null) {
                tls.start();
            }
            InetSocketAddress from =
                    way.from() == null ? null : new InetSocketAddress(InetAddress.getByName(way.from()), 0);
            outlet = new Outlet(server, from, tls);
            outlets.put(way, outlet);
        }
        return outlet;
    }

    private synchronized ManagedSelector spareSelector() throws Exception {
        if (spare == null) {
            requireRunning();
            SpareSelector fresh = new SpareSelector(server);
            fresh.start();
            addManaged(fresh);
            spare = fresh;
        }
        return spare.selector();
    }

    private synchronized HttpClient launch(Http2Way key) throws Exception {
        HttpClient client = http2.get(key);
        if (client == null) {
            requireRunning();
            client = Http2Client.start(outlet(key.way()), key.connectTimeout());
            // Jetty would send a managed one's GOAWAY as a stop begins, and wait for the back end to hang up.
            addBean(client, false);
            http2.put(key, client);
        }
        return client;
    }
}
