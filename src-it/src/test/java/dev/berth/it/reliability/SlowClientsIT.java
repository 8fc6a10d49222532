package dev.berth.it.reliability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Ports;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

/** 5,000 connections that say nothing, or say it slowly, against a server with a small heap. */
class SlowClientsIT {
    private static final int CONNECTIONS = 5000;
    private static final int HEADER_SECONDS = 6;

    private enum Kind {
        SILENT(1, "", ""),
        SLOW_HEADERS(1, "GET / HTTP/1.1\r\nHost: a.test\r\nX: ", "a"),
        SLOW_BODY(1, "POST / HTTP/1.1\r\nHost: a.test\r\nContent-Length: 99999\r\n\r\n", "a"),
        KEPT_ALIVE(1, "GET / HTTP/1.1\r\nHost: a.test\r\n\r\n", ""),
        SLOW_HANDSHAKE(2, "\u0016\u0003\u0001\u0010\u0000", "a");

        final int port;
        final String opening;
        final String drip;

        Kind(int port, String opening, String drip) {
            this.port = port;
            this.opening = opening;
            this.drip = drip;
        }
    }

    private record Client(Kind kind, SocketChannel channel) {
        /** Sends a little more, and tells whether the server has hung up. */
        boolean isCutOff() throws IOException {
            try {
                if (channel.read(ByteBuffer.allocate(4096)) >= 0) {
                    channel.write(ByteBuffer.wrap(Octets.toBytes(kind.drip)));
                    return false;
                }
            } catch (IOException reset) {
                // That is hanging up too.
            }
            channel.close();
            return true;
        }
    }

    @Test
    void othersAreServedAndTheSlowAreCutOff() throws Exception {
        List<Client> clients = new ArrayList<>();
        try (Sandbox sandbox = new Sandbox();
                Child berth = serve(sandbox)) {
            assertEquals(200, RawHttp.get(sandbox.port(), "a.test", "/").status());
            for (int i = 0; i < CONNECTIONS; i++) {
                Kind kind = Kind.values()[i % Kind.values().length];
                SocketChannel channel = SocketChannel.open(Ports.local(sandbox.port(kind.port)));
                clients.add(new Client(kind, channel));
                channel.write(ByteBuffer.wrap(Octets.toBytes(kind.opening)));
                channel.configureBlocking(false);
            }
            long opened = System.nanoTime();
            int mostOpen = 0;
            List<Long> waits = new ArrayList<>();
            while (!clients.isEmpty()) {
                assertTrue(
                        System.nanoTime() - opened < Eventually.PATIENCE.toNanos(), clients.size() + " are still open");
                long asked = System.nanoTime();
                assertEquals(
                        "welcome", RawHttp.get(sandbox.port(), "a.test", "/").text());
                waits.add(Duration.ofNanos(System.nanoTime() - asked).toMillis());
                dropThoseCutOff(clients);
                mostOpen = Math.max(mostOpen, clients.size());
                Thread.sleep(400);
            }
            Collections.sort(waits);
            System.out.printf(
                    "Served beside %d slow connections in %d ms (median) and %d ms (worst); all cut off after %d s%n",
                    mostOpen,
                    waits.get(waits.size() / 2),
                    waits.get(waits.size() - 1),
                    Duration.ofNanos(System.nanoTime() - opened).toSeconds());
            assertTrue(mostOpen > 0, "the answers came only after the slow clients had gone");
            assertFalse(berth.err().contains("OutOfMemoryError"), berth.err());
        } finally {
            for (Client client : clients) {
                client.channel().close();
            }
        }
    }

    private static void dropThoseCutOff(List<Client> clients) throws IOException {
        for (Iterator<Client> each = clients.iterator(); each.hasNext(); ) {
            if (each.next().isCutOff()) {
                each.remove();
            }
        }
    }

    private static Child serve(Sandbox sandbox) throws IOException {
        sandbox.certificate("a", "a.test", false);
        sandbox.write("htdocs/index.html", "welcome");
        Path file = sandbox.define("SECONDS", HEADER_SECONDS).write("httpd.conf", """
                Listen 127.0.0.1:@PORT1@
                Listen 127.0.0.1:@PORT2@
                ListenBacklog 4096
                DocumentRoot @ROOT@/htdocs
                Timeout 600
                KeepAliveTimeout @SECONDS@
                RequestReadTimeout header=@SECONDS@-40,MinRate=500 body=@SECONDS@,MinRate=500
                <VirtualHost *:@PORT2@>
                    ServerName a.test
                    SSLEngine on
                    SSLCertificateFile @ROOT@/a.crt
                    SSLCertificateKeyFile @ROOT@/a.key
                </VirtualHost>
                """);
        ProcessBuilder command = Distribution.command(
                "run", "-f", file.toString(), "--base", sandbox.base().toString());
        command.environment().put("JAVA_OPTS", "-Xmx128m");
        return Distribution.serve(command);
    }
}
