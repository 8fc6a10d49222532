package dev.berth.server.proxy.http;

import org.eclipse.jetty.io.Content;
import org.jspecify.annotations.Nullable;

/** A body that tells whose turn it is: that of the side that sends it, or of the side that takes it. */
final class WatchedBody implements Content.Source {
    enum Turn {
        SENDER,
        TAKER,
        OVER
    }

    private final Content.Source body;
    private volatile boolean starved;
    private volatile boolean over;

    WatchedBody(Content.Source body) {
        this.body = body;
    }

    Turn turn() {
        if (over) {
            return Turn.OVER;
        }
        return starved ? Turn.SENDER : Turn.TAKER;
    }

    @Override
    public long getLength() {
        return body.getLength();
    }

    @Override
    public Content.@Nullable Chunk read() {
        Content.Chunk chunk = body.read();
        starved = chunk == null;
        if (chunk != null && (chunk.isLast() || Content.Chunk.isFailure(chunk))) {
            over = true;
        }
        return chunk;
    }

    @Override
    public void demand(Runnable demand) {
        body.demand(demand);
    }

    @Override
    public void fail(Throwable cause) {
        over = true;
        body.fail(cause);
    }
}
