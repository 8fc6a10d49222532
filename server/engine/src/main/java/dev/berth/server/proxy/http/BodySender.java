package dev.berth.server.proxy.http;

import dev.berth.config.text.Octets;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.IteratingCallback;
import org.eclipse.jetty.util.thread.Invocable;
import org.jspecify.annotations.Nullable;

/** Writes a request that has a body: in chunks if its length is unknown, else in exactly as many bytes as it has declared. */
final class BodySender extends IteratingCallback {
    private final Conversation conversation;
    private final EndPoint endPoint;
    private final ByteBuffer head;
    private final Content.Source body;
    private final boolean chunked;
    private long owed;
    private Content.@Nullable Chunk chunk;
    private volatile boolean writing;
    private volatile boolean atEnd;

    BodySender(Conversation conversation, EndPoint endPoint, ByteBuffer head, Content.Source body) {
        this.conversation = conversation;
        this.endPoint = endPoint;
        this.head = head;
        this.body = body;
        this.owed = body.getLength();
        this.chunked = owed < 0;
    }

    /** Whether it needs no more from the client. */
    boolean isAtEnd() {
        return atEnd;
    }

    boolean waitsForClient() {
        return !writing && !atEnd;
    }

    @Override
    protected Action process() throws Throwable {
        writing = false;
        if (atEnd) {
            return Action.SUCCEEDED;
        }
        if (conversation.isOver()) {
            throw new ProtocolException("it answered before it had the whole request");
        }
        chunk = body.read();
        if (Content.Chunk.isFailure(chunk)) {
            throw chunk.getFailure();
        }
        if (chunk == null && !head.hasRemaining()) {
            body.demand(Invocable.from(InvocationType.NON_BLOCKING, this::succeeded));
            return Action.SCHEDULED;
        }
        ByteBuffer bytes = chunk == null ? BufferUtil.EMPTY_BUFFER : chunk.getByteBuffer();
        boolean last = chunk != null && chunk.isLast();
        ByteBuffer[] parts = chunked ? inChunk(bytes, last) : counted(bytes, last);
        writing = true;
        endPoint.write(this, parts);
        return Action.SCHEDULED;
    }

    @Override
    protected void onSuccess() {
        release();
    }

    @Override
    protected void onCompleteSuccess() {
        conversation.sent();
    }

    @Override
    protected void onCompleteFailure(Throwable cause) {
        release();
        if (writing) {
            conversation.writeFailed(cause);
        } else {
            conversation.fail(cause);
        }
    }

    @Override
    public InvocationType getInvocationType() {
        return InvocationType.NON_BLOCKING;
    }

    /** The back end would take any more for the next request, and take the next request for any that are missing. */
    private ByteBuffer[] counted(ByteBuffer bytes, boolean last) throws ProtocolException {
        owed -= bytes.remaining();
        if (owed < 0 || (last && owed > 0)) {
            throw new ProtocolException("the request's body is not as long as declared");
        }
        atEnd = owed == 0;
        return head.hasRemaining() ? new ByteBuffer[] {head, bytes} : new ByteBuffer[] {bytes};
    }

    private ByteBuffer[] inChunk(ByteBuffer bytes, boolean last) {
        List<ByteBuffer> parts = new ArrayList<>(List.of(head));
        if (bytes.hasRemaining()) {
            parts.addAll(List.of(text(Integer.toHexString(bytes.remaining()) + "\r\n"), bytes, text("\r\n")));
        }
        if (last) {
            parts.add(text("0\r\n\r\n"));
        }
        atEnd = last;
        return parts.toArray(ByteBuffer[]::new);
    }

    private static ByteBuffer text(String octets) {
        return ByteBuffer.wrap(Octets.toBytes(octets));
    }

    private void release() {
        if (chunk != null) {
            chunk.release();
            chunk = null;
        }
    }
}
