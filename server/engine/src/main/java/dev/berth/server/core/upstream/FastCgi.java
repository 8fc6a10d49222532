package dev.berth.server.core.upstream;

import dev.berth.config.text.Octets;
import dev.berth.server.core.gateway.CgiHead;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/**
 * FastCGI's records, for one request on a connection.
 *
 * <p>Jetty's own FastCGI client is not used: it encodes variables as UTF-8, where httpd passes bytes, and it keeps
 * from its caller what a script writes to standard error, which is where PHP's errors go.
 */
public final class FastCgi implements Codec {
    /** How the answer's end is handled. */
    public enum Style {
        /** It comes by itself, as in mod_proxy_fcgi. */
        PIECEMEAL,
        /** It goes with the last bytes where it can, so that a short answer leaves in one piece, with its length. */
        GATHERED,
        /** The same, and the connection stays open. */
        KEPT
    }

    private static final int VERSION = 1;
    private static final int HEADER_SIZE = 8;
    private static final int TYPE_AT = 1;
    private static final int LENGTH_AT = 4;
    private static final int PADDING_AT = 6;
    private static final int MAX_CONTENT = 0xffff;
    private static final int BEGIN_REQUEST = 1;
    private static final int END_REQUEST = 3;
    private static final int PARAMS = 4;
    private static final int STDIN = 5;
    private static final int STDOUT = 6;
    private static final int STDERR = 7;
    private static final byte[] RESPONDER_THAT_CLOSES = {0, 1, 0, 0, 0, 0, 0, 0};
    private static final byte[] RESPONDER_THAT_KEEPS = {0, 1, 1, 0, 0, 0, 0, 0};

    private final Consumer<String> complaints;
    private final Style style;
    private final CgiHead lines = new CgiHead();
    private @Nullable Head head;
    private int type;
    private int contentLeft;
    private int paddingLeft;

    /** Takes what is to hear the script's standard error. */
    public FastCgi(Consumer<String> complaints, Style style) {
        this.style = style;
        this.complaints = complaints;
    }

    /** No pair is split between records, since php-fpm reads each record by itself. */
    @Override
    public List<ByteBuffer> begin(Map<String, String> variables) {
        List<ByteBuffer> out = new ArrayList<>();
        add(out, BEGIN_REQUEST, ByteBuffer.wrap(style == Style.KEPT ? RESPONDER_THAT_KEEPS : RESPONDER_THAT_CLOSES));
        int size = 0;
        for (Map.Entry<String, String> pair : variables.entrySet()) {
            size += mostBytes(pair);
        }
        ByteBuffer pairs = ByteBuffer.allocate(size);
        int record = 0;
        for (Map.Entry<String, String> pair : variables.entrySet()) {
            if (pairs.position() - record + mostBytes(pair) > MAX_CONTENT) {
                add(out, PARAMS, pairs.slice(record, pairs.position() - record));
                record = pairs.position();
            }
            putLength(pairs, pair.getKey().length());
            putLength(pairs, pair.getValue().length());
            pairs.put(Octets.toBytes(pair.getKey())).put(Octets.toBytes(pair.getValue()));
        }
        add(out, PARAMS, pairs.slice(record, pairs.position() - record));
        out.add(header(PARAMS, 0));
        return out;
    }

    @Override
    public List<ByteBuffer> input(ByteBuffer bytes, boolean last) {
        List<ByteBuffer> out = new ArrayList<>();
        add(out, STDIN, bytes);
        if (last) {
            out.add(header(STDIN, 0));
        }
        return out;
    }

    @Override
    public Content.@Nullable Chunk decode(ByteBuffer bytes, boolean closed) throws IOException {
        while (bytes.remaining() >= (contentLeft > 0 || paddingLeft > 0 ? 1 : HEADER_SIZE)) {
            if (contentLeft > 0) {
                Content.Chunk chunk = content(bytes);
                if (chunk != null) {
                    return chunk;
                }
            } else if (paddingLeft > 0) {
                paddingLeft -= take(bytes, paddingLeft).remaining();
            } else {
                readHeader(take(bytes, HEADER_SIZE));
            }
            // Not before its last byte, which would else begin the next answer on this connection.
            if (type == END_REQUEST && contentLeft == 0 && paddingLeft == 0) {
                return Content.Chunk.EOF;
            }
        }
        if (closed) {
            throw new EOFException();
        }
        return null;
    }

    @Override
    public @Nullable Head head() {
        return head;
    }

    @Override
    public int statusFor(Throwable failure) {
        if (failure instanceof TimeoutException) {
            return HttpStatus.GATEWAY_TIMEOUT_504;
        }
        return failure instanceof ProtocolException
                ? HttpStatus.INTERNAL_SERVER_ERROR_500
                : HttpStatus.SERVICE_UNAVAILABLE_503;
    }

    private Content.@Nullable Chunk content(ByteBuffer bytes) throws ProtocolException {
        ByteBuffer content = take(bytes, contentLeft);
        contentLeft -= content.remaining();
        if (type == END_REQUEST) {
            return null;
        }
        if (type == STDERR) {
            complaints.accept(Octets.of(BufferUtil.toArray(content)));
            return null;
        }
        if (head != null) {
            return Content.Chunk.from(content, style != Style.PIECEMEAL && contentLeft == 0 && endFollows(bytes));
        }
        if (!lines.parse(content)) {
            return null;
        }
        head = new Head(lines.status(), lines.fields());
        // What follows the head in its record is read again, as body.
        bytes.position(bytes.position() - content.remaining());
        contentLeft += content.remaining();
        return Content.Chunk.EMPTY;
    }

    /** Whether the record that ends the answer is next, and is all there. */
    private boolean endFollows(ByteBuffer bytes) {
        int next = bytes.position() + paddingLeft;
        int afterHeader = bytes.limit() - next - HEADER_SIZE;
        return afterHeader >= 0
                && bytes.get(next) == VERSION
                && bytes.get(next + TYPE_AT) == END_REQUEST
                && afterHeader >= bytes.getChar(next + LENGTH_AT) + (bytes.get(next + PADDING_AT) & 0xff);
    }

    private void readHeader(ByteBuffer header) throws ProtocolException {
        type = header.get(TYPE_AT);
        contentLeft = header.getChar(LENGTH_AT);
        paddingLeft = header.get(PADDING_AT) & 0xff;
        if (header.get(0) != VERSION || (type != STDOUT && type != STDERR && type != END_REQUEST)) {
            throw new ProtocolException("it does not speak FastCGI");
        }
    }

    private static ByteBuffer take(ByteBuffer bytes, int most) {
        ByteBuffer taken = bytes.slice(bytes.position(), Math.min(most, bytes.remaining()));
        bytes.position(bytes.position() + taken.remaining());
        return taken;
    }

    private static void add(List<ByteBuffer> out, int type, ByteBuffer content) {
        while (content.hasRemaining()) {
            ByteBuffer part = take(content, MAX_CONTENT);
            out.add(header(type, part.remaining()));
            out.add(part);
        }
    }

    private static ByteBuffer header(int type, int size) {
        return ByteBuffer.wrap(new byte[] {VERSION, (byte) type, 0, 1, (byte) (size >> 8), (byte) size, 0, 0});
    }

    private static int mostBytes(Map.Entry<String, String> pair) {
        return pair.getKey().length() + pair.getValue().length() + 2 * Integer.BYTES;
    }

    private static void putLength(ByteBuffer out, int length) {
        if (length < 0x80) {
            out.put((byte) length);
        } else {
            out.putInt(length | 0x80000000);
        }
    }
}
