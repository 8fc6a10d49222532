package dev.berth.server.core.upstream;

import dev.berth.config.text.Octets;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.jspecify.annotations.Nullable;

/** The uwsgi protocol: the variables in one packet, then the bare body. The answer is in HTTP. */
public final class Uwsgi implements Codec {
    private static final int MAX_PACKET = 0xffff;

    /** uWSGI names the version of the client's request, even if that is HTTP/2. */
    private final AnswerParser parser = new AnswerParser(true);

    private boolean heard;
    private @Nullable Head head;

    public Uwsgi(String method) {
        parser.expect(method);
    }

    @Override
    public List<ByteBuffer> begin(Map<String, String> variables) throws ProtocolException {
        int size = 0;
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            size += 2 * Short.BYTES
                    + variable.getKey().length()
                    + variable.getValue().length();
        }
        if (size > MAX_PACKET) {
            throw new ProtocolException("the request's variables take " + size + " bytes, and uwsgi carries 65535");
        }
        ByteBuffer packet = ByteBuffer.allocate(Integer.BYTES + size).order(ByteOrder.LITTLE_ENDIAN);
        packet.put((byte) 0).putShort((short) size).put((byte) 0);
        variables.forEach((name, value) -> packet.putShort((short) name.length())
                .put(Octets.toBytes(name))
                .putShort((short) value.length())
                .put(Octets.toBytes(value)));
        return List.of(packet.flip());
    }

    @Override
    public Content.@Nullable Chunk decode(ByteBuffer bytes, boolean closed) throws IOException {
        Content.Chunk chunk = head == null ? readHead(bytes) : readBody(bytes);
        if (chunk == null && closed) {
            parser.closed();
            return Content.Chunk.EOF;
        }
        return chunk;
    }

    @Override
    public @Nullable Head head() {
        return head;
    }

    @Override
    public int statusFor(Throwable cause) {
        return cause instanceof ProtocolException || heard
                ? HttpStatus.BAD_GATEWAY_502
                : HttpStatus.INTERNAL_SERVER_ERROR_500;
    }

    private Content.@Nullable Chunk readHead(ByteBuffer bytes) throws ProtocolException {
        heard |= bytes.hasRemaining();
        AnswerHead answer = parser.head(bytes);
        while (answer != null && answer.isInterim()) {
            answer = parser.head(bytes);
        }
        if (answer == null) {
            return null;
        }
        if (answer.status() == HttpStatus.SWITCHING_PROTOCOLS_101) {
            throw new ProtocolException("it switched protocols, which uwsgi cannot carry");
        }
        head = new Head(answer.status(), answer.fields());
        return Content.Chunk.EMPTY;
    }

    private Content.@Nullable Chunk readBody(ByteBuffer bytes) throws ProtocolException {
        ByteBuffer part = parser.content(bytes);
        if (part != null) {
            return Content.Chunk.from(part, false);
        }
        return parser.isAtEnd() ? Content.Chunk.EOF : null;
    }
}
