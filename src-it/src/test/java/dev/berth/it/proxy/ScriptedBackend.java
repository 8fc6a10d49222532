package dev.berth.it.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.berth.it.support.HttpInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** A back end that says exactly what a test tells it to, however wrong. */
final class ScriptedBackend implements AutoCloseable {
    interface Script {
        /** The connection is kept for another request, unless the script hangs up or throws. */
        void answer(Call call) throws Exception;
    }

    /** For a back end that does not speak HTTP/1. The connection closes when this returns. */
    interface Talk {
        void over(InputStream in, OutputStream out, Socket socket) throws Exception;
    }

    /** A request whose head has been read. The socket is null for a Unix one. */
    record Call(String line, List<Map.Entry<String, String>> headers, HttpInput in, OutputStream out, Socket socket) {
        String path() {
            return line.split(" ", 3)[1];
        }

        String header(String name) {
            return HttpInput.first(headers, name).orElse(null);
        }

        void send(String text) throws IOException {
            out.write(text.getBytes(ISO_8859_1));
            out.flush();
        }

        void ok(String body) throws IOException {
            send("HTTP/1.1 200 OK\r\nContent-Length: " + body.length() + "\r\n\r\n" + body);
        }

        void hangUp() throws IOException {
            out.close();
        }
    }

    private interface Acceptor {
        void acceptOne() throws IOException;
    }

    final AtomicInteger connections = new AtomicInteger();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<AutoCloseable> open = ConcurrentHashMap.newKeySet();
    private final Talk talk;
    private int port;

    private ScriptedBackend(Talk talk) {
        this.talk = talk;
    }

    static ScriptedBackend tcp(Script script) throws IOException {
        return bare(http(script));
    }

    static ScriptedBackend bare(Talk talk) throws IOException {
        return bare(new ServerSocket(0, 200, InetAddress.getLoopbackAddress()), talk);
    }

    static ScriptedBackend on(ServerSocket listener, Script script) {
        return bare(listener, http(script));
    }

    private static ScriptedBackend bare(ServerSocket listener, Talk talk) {
        ScriptedBackend backend = new ScriptedBackend(talk);
        backend.port = listener.getLocalPort();
        return backend.listen(listener, () -> {
            Socket socket = listener.accept();
            backend.serve(socket, socket.getInputStream(), socket.getOutputStream());
        });
    }

    static ScriptedBackend unix(Path file, Script script) throws IOException {
        ServerSocketChannel listener =
                ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(file));
        ScriptedBackend backend = new ScriptedBackend(http(script));
        return backend.listen(listener, () -> {
            SocketChannel channel = listener.accept();
            backend.serve(channel, Channels.newInputStream(channel), Channels.newOutputStream(channel));
        });
    }

    int port() {
        return port;
    }

    @Override
    public void close() {
        threads.shutdownNow();
        open.forEach(org.eclipse.jetty.util.IO::close);
    }

    private static Talk http(Script script) {
        return (bytes, out, socket) -> {
            HttpInput in = new HttpInput(bytes);
            for (String line = in.line(); line != null; line = in.line()) {
                script.answer(new Call(line, in.headers(), in, out, socket));
            }
        };
    }

    private ScriptedBackend listen(AutoCloseable listener, Acceptor acceptor) {
        open.add(listener);
        threads.execute(() -> {
            try {
                while (!threads.isShutdown()) {
                    acceptor.acceptOne();
                }
            } catch (IOException | RejectedExecutionException closed) {
                open.remove(listener);
            }
        });
        return this;
    }

    private void serve(AutoCloseable connection, InputStream bytes, OutputStream out) {
        connections.incrementAndGet();
        open.add(connection);
        threads.execute(() -> {
            try (connection) {
                talk.over(bytes, out, connection instanceof Socket socket ? socket : null);
            } catch (Exception hungUp) {
                open.remove(connection);
            }
        });
    }
}
