package dev.berth.server.core.upstream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.config.text.Octets;
import dev.berth.server.Damage;
import dev.berth.server.core.upstream.FastCgi.Style;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FastCgiTest {
    private static final String CUT_SHORT = "cut short";
    private static final byte[] ANSWER = Octets.toBytes(record(6, "Status: 404\r\nA", 2)
            + record(7, "oh", 6)
            + record(6, ": b\r\n\r\none", 0)
            + record(6, " two", 4)
            + record(3, "\0".repeat(8), 3));

    private static String record(int type, String content, int padding) {
        return "\1" + (char) type + "\0\1\0" + (char) content.length() + (char) padding + "\0" + content
                + "\0".repeat(padding);
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Damage.to(ANSWER);
    }

    @Property(tries = 2_000, seed = "1")
    void damagedAnswerIsReadOrRefusedAlikeHoweverItIsCutUp(
            @ForAll("damaged") byte[] answer, @ForAll Style style, @ForAll @IntRange(min = 1, max = 200) int piece) {
        assertEquals(
                Damage.bounded(() -> read(Style.PIECEMEAL, answer, 1)),
                Damage.bounded(() -> read(style, answer, piece)));
    }

    /** What is left unread of the last record would begin the next answer on a connection that is kept. */
    @ParameterizedTest
    @EnumSource
    void answerEndsOnlyWithItsLastByte(Style style) throws IOException {
        for (int piece = 1; piece <= ANSWER.length; piece++) {
            assertEquals("404 b one two, oh", read(style, ANSWER, piece));
            assertEquals(CUT_SHORT, read(style, Arrays.copyOf(ANSWER, piece - 1), ANSWER.length), "at " + piece);
        }
    }

    @Test
    void variablesThatOverflowARecordAreSplitOnlyBetweenPairs() {
        String large = "x".repeat(40_000);
        Map<String, String> variables = new TreeMap<>(Map.of("A", large, "B", large, "C", "\u00e9"));

        List<String> parts = new FastCgi(complaint -> {}, Style.KEPT)
                .begin(variables).stream()
                        .map(part -> StandardCharsets.ISO_8859_1.decode(part).toString())
                        .toList();

        String longLength = "\u0080\0\u009c@";
        assertEquals(
                List.of(
                        "\1\4\0\1\u009cF\0\0",
                        "\1" + longLength + "A" + large,
                        "\1\4\0\1\u009cJ\0\0",
                        "\1" + longLength + "B" + large + "\1\1C\u00e9",
                        "\1\4\0\1\0\0\0\0"),
                parts.subList(2, parts.size()));
    }

    /** The connection closes after the last piece. */
    private static String read(Style style, byte[] answer, int piece) throws IOException {
        StringBuilder complaints = new StringBuilder();
        StringBuilder body = new StringBuilder();
        FastCgi codec = new FastCgi(complaints::append, style);
        ByteBuffer input = ByteBuffer.wrap(answer).limit(0);
        boolean closed = false;
        try {
            for (boolean last = false; !last; ) {
                Content.Chunk chunk = codec.decode(input, closed);
                if (chunk == null) {
                    closed = input.limit() == answer.length;
                    input.limit(Math.min(answer.length, input.limit() + piece));
                } else {
                    body.append(BufferUtil.toString(chunk.getByteBuffer()));
                    last = chunk.isLast();
                }
            }
        } catch (EOFException early) {
            return CUT_SHORT;
        } catch (ProtocolException refused) {
            return refused.getMessage();
        }
        Codec.Head head = codec.head();
        return head == null ? "no head" : head.status() + " " + head.fields().get("A") + " " + body + ", " + complaints;
    }
}
