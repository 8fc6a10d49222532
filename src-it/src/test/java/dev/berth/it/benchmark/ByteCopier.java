package dev.berth.it.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * The most that a proxy in Java could reach: it gives each client a connection of its own to the back end, and copies
 * bytes without looking at them. Its arguments are its own port and the back end's. It is only for short answers.
 */
final class ByteCopier {
    private record Direction(SocketChannel from, SocketChannel to, ByteBuffer bytes) {}

    private ByteCopier() {}

    public static void main(String[] ports) throws IOException {
        try (Selector selector = Selector.open();
                ServerSocketChannel listener = ServerSocketChannel.open().bind(onLoopback(ports[0]), 512)) {
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
            List<Direction> filled = new ArrayList<>();
            while (listener.isOpen()) {
                selector.select();
                for (SelectionKey key : selector.selectedKeys()) {
                    if (!(key.attachment() instanceof Direction direction)) {
                        SocketChannel client = listener.accept();
                        SocketChannel backEnd = SocketChannel.open(onLoopback(ports[1]));
                        watch(client, backEnd, selector);
                        watch(backEnd, client, selector);
                    } else if (read(direction)) {
                        filled.add(direction);
                    }
                }
                // As in Berth, a round's writes follow all its reads.
                for (Direction direction : filled) {
                    write(direction);
                }
                filled.clear();
                selector.selectedKeys().clear();
            }
        }
    }

    private static InetSocketAddress onLoopback(String port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
    }

    private static void watch(SocketChannel from, SocketChannel to, Selector selector) throws IOException {
        from.setOption(StandardSocketOptions.TCP_NODELAY, true)
                .configureBlocking(false)
                .register(selector, SelectionKey.OP_READ, new Direction(from, to, ByteBuffer.allocateDirect(4096)));
    }

    private static boolean read(Direction direction) throws IOException {
        boolean open;
        try {
            open = direction.from().read(direction.bytes().clear()) >= 0;
        } catch (IOException reset) {
            open = false;
        }
        if (!open) {
            close(direction);
        }
        return open;
    }

    private static void write(Direction direction) throws IOException {
        try {
            direction.to().write(direction.bytes().flip());
        } catch (IOException reset) {
            close(direction);
        }
    }

    private static void close(Direction direction) throws IOException {
        direction.from().close();
        direction.to().close();
    }
}
