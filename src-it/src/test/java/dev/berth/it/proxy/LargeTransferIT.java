package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** A gigabyte each way through a Berth whose heap and buffers could hold an eighth of it. */
class LargeTransferIT {
    private static final int BLOCK = 1 << 20;
    private static final long SIZE = 1024L * BLOCK;

    private final AtomicLong written = new AtomicLong();

    @Test
    void aGigabytePassesEachWayAtThePaceOfASlowReader() throws Exception {
        CompletableFuture<Long> sent = new CompletableFuture<>();
        try (Sandbox sandbox = new Sandbox();
                ScriptedBackend backend = ScriptedBackend.tcp(call -> {
                    if (call.line().startsWith("PUT")) {
                        call.ok(Long.toString(readSlowly(call.in().stream())));
                    } else {
                        call.send("HTTP/1.1 200 OK\r\nContent-Length: " + SIZE + "\r\n\r\n");
                        sent.complete(write(call.out()));
                    }
                });
                Child berth = Distribution.serve(command(sandbox.define("BACKEND", backend.port())));
                RawHttp client = RawHttp.open(sandbox.port())) {
            client.send("GET /big HTTP/1.1\r\nHost: a.test\r\n\r\n");
            assertEquals("HTTP/1.1 200 OK", client.input().line());
            client.input().headers();
            long received = readSlowly(client.input().stream());
            assertEquals(sent.get(), received);

            client.send("PUT /big HTTP/1.1\r\nHost: a.test\r\nContent-Length: " + SIZE + "\r\n\r\n");
            long uploaded = write(client.socket().getOutputStream());
            assertEquals(Long.toString(uploaded), client.read().text());
            assertFalse(berth.err().contains("OutOfMemory"), berth.err());
        }
    }

    private static ProcessBuilder command(Sandbox sandbox) throws IOException {
        Path file = sandbox.write("httpd.conf", """
                Listen 127.0.0.1:@PORT1@
                ServerName a.test
                ProxyPass / http://127.0.0.1:@BACKEND@/
                """);
        ProcessBuilder command = Distribution.command(
                "run", "-f", file.toString(), "--base", sandbox.base().toString());
        command.environment().put("JAVA_OPTS", "-Xmx128m -XX:MaxDirectMemorySize=32m");
        return command;
    }

    /** Returns the checksum. Each block differs, so that one out of place shows. */
    private long write(OutputStream out) throws IOException {
        byte[] block = new byte[BLOCK];
        new Random(1).nextBytes(block);
        CRC32 sum = new CRC32();
        for (written.set(0); written.get() < SIZE; written.addAndGet(BLOCK)) {
            ByteBuffer.wrap(block).putLong(written.get());
            sum.update(block);
            out.write(block);
        }
        return sum.getValue();
    }

    /** Now and then waits until the writer is stuck, which it must be long before it has got far ahead. */
    private long readSlowly(InputStream in) throws Exception {
        byte[] block = new byte[BLOCK];
        CRC32 sum = new CRC32();
        for (long read = 0; read < SIZE; read += BLOCK) {
            assertEquals(BLOCK, in.readNBytes(block, 0, BLOCK));
            sum.update(block);
            for (long seen = -1; read % (SIZE / 2) == 0 && seen != written.get(); Thread.sleep(300)) {
                seen = written.get();
                assertTrue(seen - read < 100L * BLOCK, "the writer got " + (seen - read) + " bytes ahead");
            }
        }
        return sum.getValue();
    }
}
