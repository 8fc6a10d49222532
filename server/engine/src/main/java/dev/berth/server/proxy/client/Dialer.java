package dev.berth.server.proxy.client;

import dev.berth.config.text.Addresses;
import dev.berth.config.text.Octets;
import dev.berth.server.ground.connection.WatchedEndPoint;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.NanoTime;
import org.eclipse.jetty.util.Promise;
import org.eclipse.jetty.util.SocketAddressResolver;

/** Opens one connection on a {@link Line}. Each of the host's addresses is tried in turn. */
final class Dialer {
    private static final long RESOLVING_MILLIS = 15_000;

    private final Line line;
    private final Server server;
    private final Duration patience;
    private final Backlog backlog;
    private final Function<EndPoint, Connection> factory;
    private final Consumer<Throwable> unreachable;
    private final Outlet.Seat seat;

    Dialer(Line line, Duration patience, Function<EndPoint, Connection> factory, Consumer<Throwable> unreachable) {
        this.line = line;
        this.server = line.server();
        this.patience = patience;
        this.backlog = new Backlog(server.getScheduler(), NanoTime.now(), patience);
        this.factory = factory;
        this.unreachable = unreachable;
        this.seat = line.outlet().new Seat(line.address());
    }

    void dial() {
        InetAddress literal = Addresses.parse(line.host());
        if (!seat.granted) {
            giveUp(new Outlet.Full(line.outlet().mostConnections));
        } else if (line.socket() != null) {
            connect(List.of(UnixDomainSocketAddress.of(Octets.toPath(line.socket()))));
        } else if (literal != null) {
            connect(List.of(new InetSocketAddress(literal, line.port())));
        } else {
            new SocketAddressResolver.Async(server.getThreadPool(), server.getScheduler(), RESOLVING_MILLIS)
                    .resolve(line.host(), line.port(), Map.of(), Promise.from(this::connect, this::giveUp));
        }
    }

    private void connect(List<? extends SocketAddress> addresses) {
        SocketAddress first = addresses.get(0);
        Consumer<Throwable> failed = cause -> {
            if (addresses.size() > 1) {
                connect(addresses.subList(1, addresses.size()));
            } else {
                backlog.retryOrFail(first, cause, () -> connect(addresses), this::giveUp);
            }
        };
        PendingSocket.connect(line, first, patience, this::open, failed);
    }

    private void open(SelectionKey key) {
        EndPoint socket =
                new WatchedEndPoint((SocketChannel) key.channel(), line.selector(), key, server.getScheduler());
        String name = line.tlsName();
        SslConnection tls = name == null
                ? null
                : Objects.requireNonNull(line.outlet().tls)
                        .over(socket, name, line.port(), server.getByteBufferPool(), server.getThreadPool());
        EndPoint endPoint = tls == null ? socket : tls.getSslEndPoint();
        Connection connection = factory.apply(endPoint);
        connection.addEventListener(seat);
        endPoint.setConnection(connection);
        if (tls != null) {
            socket.setConnection(tls);
        }
        key.attach(socket);
        // If the client has left by now, the factory may have closed it before there was anyone to tell.
        if (!socket.isOpen()) {
            seat.leave();
        }
        socket.getConnection().onOpen();
    }

    private void giveUp(Throwable cause) {
        seat.leave();
        unreachable.accept(cause);
    }
}
