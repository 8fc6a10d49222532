package dev.berth.server.proxy.ajp;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IteratingCallback;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;
import org.jspecify.annotations.Nullable;

/** Writes a request: its head, the first packet of a body whose length is known, and then each that Tomcat asks for. */
final class RequestSender extends IteratingCallback {
    private final EndPoint endPoint;
    private final Content.Source body;
    private final Callback eachPacket;

    /** How many bytes Tomcat is waiting for. */
    private final AtomicInteger asked;

    private @Nullable ByteBuffer head;
    private ByteBuffer unsent = BufferUtil.EMPTY_BUFFER;
    private boolean bodyEnded;
    private volatile boolean writing;

    /** The callback succeeds once for each packet that has been written, and fails if one cannot be. */
    RequestSender(EndPoint endPoint, ByteBuffer head, Content.Source body, Callback eachPacket) {
        this.endPoint = endPoint;
        this.head = head;
        this.body = body;
        this.eachPacket = eachPacket;
        this.asked = new AtomicInteger(body.getLength() > 0 ? Packets.USUAL_BODY : 0);
    }

    /** How many packets go out unasked. */
    int unasked() {
        return asked.get() > 0 ? 2 : 1;
    }

    boolean waitsForClient() {
        return !writing && asked.get() > 0;
    }

    void sendMore(int most) throws ProtocolException {
        if (most == 0 || !asked.compareAndSet(0, Math.min(most, Packets.LARGEST_SIZE - 6))) {
            throw new ProtocolException("it asked for the body out of turn");
        }
        iterate();
    }

    @Override
    protected Action process() throws Throwable {
        if (writing) {
            writing = false;
            eachPacket.succeeded();
        }
        if (head != null) {
            ByteBuffer packet = head;
            head = null;
            return write(packet);
        }
        if (asked.get() == 0) {
            return Action.IDLE;
        }
        while (!unsent.hasRemaining() && !bodyEnded) {
            Content.Chunk chunk = body.read();
            if (chunk == null) {
                body.demand(this::succeeded);
                return Action.SCHEDULED;
            }
            if (Content.Chunk.isFailure(chunk)) {
                throw chunk.getFailure();
            }
            // Tomcat may never ask for the rest, so the client's buffer is not kept for it.
            unsent = ByteBuffer.wrap(BufferUtil.toArray(chunk.getByteBuffer()));
            chunk.skip(chunk.remaining());
            bodyEnded = chunk.isLast();
            chunk.release();
        }
        return write(Packets.body(unsent, asked.getAndSet(0)));
    }

    @Override
    protected void onCompleteFailure(Throwable cause) {
        eachPacket.failed(cause);
    }

    @Override
    public InvocationType getInvocationType() {
        return InvocationType.NON_BLOCKING;
    }

    private Action write(ByteBuffer packet) {
        writing = true;
        endPoint.write(this, packet);
        return Action.SCHEDULED;
    }
}
