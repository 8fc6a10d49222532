package dev.berth.it.conformance;

import dev.berth.it.support.Ports;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** The back ends that proxy cases talk to: two that speak HTTP and one that speaks FastCGI. */
public final class EchoBackends implements AutoCloseable {
    @FunctionalInterface
    private interface Protocol {
        void serve(Socket connection) throws IOException;
    }

    private final Map<String, ServerSocket> listeners = new LinkedHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "echo-backend");
        thread.setDaemon(true);
        return thread;
    });

    public EchoBackends() throws IOException {
        listen("BACKEND", HttpEcho::serve);
        listen("BACKEND2", HttpEcho::serve);
        listen("FCGI", FastCgiEcho::serve);
    }

    /** Adds the placeholders {@code @BACKEND@}, {@code @BACKEND2@} and {@code @FCGI@}. */
    public void defineIn(Sandbox sandbox) {
        listeners.forEach((name, listener) -> sandbox.define(name, listener.getLocalPort()));
    }

    @Override
    public void close() throws IOException {
        for (ServerSocket listener : listeners.values()) {
            listener.close();
        }
        threads.shutdown();
    }

    /** The values of a query's parameter, by which a request shapes the answer. */
    static List<String> parameter(String query, String name) {
        return Stream.of(query.split("&"))
                .filter(pair -> pair.startsWith(name + "=") && pair.length() > name.length() + 1)
                .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), StandardCharsets.UTF_8))
                .toList();
    }

    private void listen(String name, Protocol protocol) throws IOException {
        ServerSocket listener = new ServerSocket();
        listener.bind(Ports.local(Ports.free()), 512);
        listeners.put(name, listener);
        threads.execute(() -> serveNext(listener, protocol));
    }

    private void serveNext(ServerSocket listener, Protocol protocol) {
        try (Socket connection = listener.accept()) {
            threads.execute(() -> serveNext(listener, protocol));
            protocol.serve(connection);
        } catch (IOException ignored) {
            // The listener was closed, or a proxy dropped an idle connection. Neither is a fault.
        }
    }
}
