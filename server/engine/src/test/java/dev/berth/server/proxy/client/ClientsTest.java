package dev.berth.server.proxy.client;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.model.Settings;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.WorkerOptions;
import dev.berth.server.proxy.call.Backend;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.client.HttpClient;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.http2.HTTP2Session;
import org.eclipse.jetty.http2.client.transport.internal.HttpConnectionOverHTTP2;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.component.LifeCycle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The life of the clients for HTTP/2, each of which has threads. */
class ClientsTest {
    private static final byte[] EMPTY_SETTINGS = {0, 0, 0, 4, 0, 0, 0, 0, 0};

    private final Server server = new Server();
    private final Clients clients = new Clients(server);

    @BeforeEach
    void start() throws Exception {
        server.addBean(clients);
        server.start();
    }

    @AfterEach
    void stop() throws Exception {
        server.stop();
    }

    @Test
    void oneWhoseCertificatesAreOutdatedStops() throws Exception {
        HttpClient plain = clientFor("h2c");
        HttpClient outdated = clientFor("h2");
        CountDownLatch stopped = new CountDownLatch(1);
        outdated.addEventListener(new LifeCycle.Listener() {
            @Override
            public void lifeCycleStopped(LifeCycle client) {
                stopped.countDown();
            }
        });

        clients.trust(Map.of());

        assertNotSame(outdated, clientFor("h2"));
        assertTrue(stopped.await(60, TimeUnit.SECONDS));
        assertTrue(plain.isRunning());
    }

    @Test
    void noneOutlivesAStop() throws Exception {
        HttpClient earlier = clientFor("h2c");

        clients.stop();

        assertTrue(earlier.isStopped());
        assertThrows(ExecutionException.class, () -> clientFor("h2"));
    }

    @Test
    void aConnectionOutlastsItsSilentStreamAndThenCloses() throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            CompletableFuture<Throwable> failure = new CompletableFuture<>();
            BackendUrl url = BackendUrl.parse("h2c://127.0.0.1:" + listener.getLocalPort() + "/");
            new Http2Request(clientFor("h2c"), url, "a.test")
                    .idleTimeout(700, TimeUnit.MILLISECONDS)
                    .onRequestCommit(ClientsTest::shortenRest)
                    .send(result -> failure.complete(result.getFailure()));

            try (Socket silent = listener.accept()) {
                silent.setSoTimeout(30_000);
                silent.getOutputStream().write(EMPTY_SETTINGS);
                silent.getInputStream().readAllBytes();
            }

            assertEquals(
                    "Idle timeout 700 ms elapsed",
                    failure.get(60, TimeUnit.SECONDS).getMessage());
        }
    }

    private static void shortenRest(Request request) {
        HttpConnectionOverHTTP2 connection = (HttpConnectionOverHTTP2) request.getConnection();
        ((HTTP2Session) connection.getSession()).getEndPoint().setIdleTimeout(100);
    }

    private HttpClient clientFor(String scheme) throws Exception {
        CompletableFuture<HttpClient> client = new CompletableFuture<>();
        Backend backend = new Backend(BackendUrl.parse(scheme + "://127.0.0.1/"), WorkerOptions.NONE);
        clients.http2(Settings.EMPTY, backend, client::complete, client::completeExceptionally);
        return client.get(60, TimeUnit.SECONDS);
    }
}
