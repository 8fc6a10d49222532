package dev.berth.server.ground.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GatheredTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 4, 1000, Gathered.MOST_BYTES})
    void everyByteIsSentOnceHoweverLittleTheSocketTakes(int takenAtOnce) {
        String body = "0123456789".repeat(4_000);
        ByteBuffer[] buffers = {
            BufferUtil.toDirectBuffer("--head").position(2),
            BufferUtil.EMPTY_BUFFER,
            BufferUtil.toBuffer(body).asReadOnlyBuffer(),
            BufferUtil.toBuffer("end")
        };
        StringBuilder sent = new StringBuilder();
        while (BufferUtil.remaining(buffers) > 0) {
            ByteBuffer copy = Gathered.copyOf(buffers);
            int taken = Math.min(takenAtOnce, copy.remaining());
            sent.append(BufferUtil.toString(copy.limit(taken)));
            Gathered.skip(buffers, taken);
        }

        assertEquals("head" + body + "end", sent.toString());
    }
}
