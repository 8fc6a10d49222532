package dev.berth.server.proxy.ajp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.Octets;
import dev.berth.server.Damage;
import java.io.EOFException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.eclipse.jetty.io.ByteArrayEndPoint;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.api.Test;

class AjpAnswerTest {
    private static final String FAILED = "failed";
    private static final byte[] ANSWER = Octets.toBytes(packet("\6\0\20")
            + packet("\4\0\310" + string("OK") + "\0\2" + "\240\1" + string("text/plain") + string("A") + string("b"))
            + packet("\3" + string("one"))
            + packet("\3" + string(""))
            + packet("\3" + string(" two"))
            + packet("\5\1"));

    private static String packet(String payload) {
        return "AB\0" + (char) payload.length() + payload;
    }

    private static String string(String text) {
        return "\0" + (char) text.length() + text + "\0";
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Damage.to(ANSWER);
    }

    @Property(tries = 1_000, seed = "1")
    void damagedAnswerIsReadOrRefusedAlikeHoweverItIsCutUp(
            @ForAll("damaged") byte[] answer, @ForAll @IntRange(min = 2, max = 200) int piece) {
        assertEquals(
                Damage.bounded(() -> new Call().read(answer, 1)), Damage.bounded(() -> new Call().read(answer, piece)));
    }

    @Test
    void answerEndsOnlyWithItsLastByte() {
        for (int piece = 1; piece <= ANSWER.length; piece++) {
            assertEquals("200 Content-Type: text/plain; A: b; one two, kept", new Call().read(ANSWER, piece));
            assertEquals(FAILED, new Call().read(Arrays.copyOf(ANSWER, piece - 1), ANSWER.length));
        }
    }

    private static final class Call implements Conversation.Listener {
        private final ByteArrayEndPoint socket = new ByteArrayEndPoint();
        private final StringBuilder seen = new StringBuilder();
        private String outcome;
        private boolean kept;

        /** The connection closes after the last piece. */
        String read(byte[] answer, int piece) {
            AjpConnection connection = new AjpConnection(socket, Runnable::run, opened -> {});
            new Conversation(connection, Packets.of((byte) 2), Content.Source.from(), this).begin();
            for (int at = 0; at < answer.length && outcome == null; at += piece) {
                socket.addInput(ByteBuffer.wrap(answer, at, Math.min(piece, answer.length - at)));
            }
            if (outcome == null) {
                socket.addInputEOF();
            }
            assertNotNull(outcome, "the client would wait for ever");
            assertEquals(kept, socket.isOpen());
            return outcome + (kept ? ", kept" : "");
        }

        @Override
        public void answered(Packets.Head head, Content.Source content) {
            seen.append(head.status()).append(' ');
            head.fields().forEach(field -> seen.append(field).append("; "));
            readBody(content);
        }

        private void readBody(Content.Source content) {
            for (Content.Chunk chunk = content.read(); chunk != null; chunk = content.read()) {
                if (Content.Chunk.isFailure(chunk)) {
                    failed(chunk.getFailure());
                    return;
                }
                seen.append(BufferUtil.toString(chunk.getByteBuffer()));
                if (chunk.isLast()) {
                    end(seen.toString());
                    return;
                }
            }
            content.demand(() -> readBody(content));
        }

        @Override
        public void failed(Throwable cause) {
            assertTrue(cause instanceof ProtocolException || cause instanceof EOFException, cause.toString());
            assertFalse(kept);
            end(FAILED);
        }

        @Override
        public void finished(AjpConnection connection) {
            kept = true;
        }

        private void end(String how) {
            assertNull(outcome);
            outcome = how;
        }
    }
}
