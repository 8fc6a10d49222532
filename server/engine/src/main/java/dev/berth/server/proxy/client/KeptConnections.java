package dev.berth.server.proxy.client;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.util.NanoTime;
import org.jspecify.annotations.Nullable;

/**
 * The idle connections of each {@link Line}. The last one used goes first, so that those not needed grow old and close.
 * A line belongs to one selector, so hardly any other thread wants its lock.
 */
public final class KeptConnections<C extends Connection> {
    private static final Duration BETWEEN_SWEEPS = Duration.ofSeconds(5);

    private record Resting<C extends Connection>(C connection, long sinceNanos, Duration longest) {
        /** After a long rest, a firewall may have dropped it. */
        boolean isFit(Duration limit) {
            return connection.getEndPoint().isOpen() && NanoTime.since(sinceNanos) < limit.toNanos();
        }
    }

    private final Map<Line, Shelf> shelves = new ConcurrentHashMap<>();

    public @Nullable C take(Line line, Duration longestRest) {
        Shelf shelf = shelves.get(line);
        if (shelf == null) {
            return null;
        }
        for (Resting<C> next = shelf.pop(); next != null; next = shelf.pop()) {
            if (next.isFit(longestRest)) {
                return next.connection();
            }
            next.connection().close();
        }
        return null;
    }

    public void give(Line line, C connection, Duration longestRest) {
        Resting<C> resting = new Resting<>(connection, NanoTime.now(), longestRest);
        Shelf shelf = shelves.get(line);
        while (shelf == null || !shelf.push(resting)) {
            shelf = shelves.computeIfAbsent(line, first -> new Shelf(first).sweepLater());
        }
    }

    private final class Shelf {
        private final Line line;
        private final Deque<Resting<C>> resting = new ArrayDeque<>();
        private boolean removed;

        Shelf(Line line) {
            this.line = line;
        }

        synchronized @Nullable Resting<C> pop() {
            return resting.pollFirst();
        }

        synchronized boolean push(Resting<C> connection) {
            return !removed && resting.offerFirst(connection);
        }

        Shelf sweepLater() {
            line.server().getScheduler().schedule(() -> sweep().forEach(Connection::close), BETWEEN_SWEEPS);
            return this;
        }

        /** Gives those that are to be closed. An empty shelf goes too, since a rule may name ever new back ends. */
        private synchronized List<C> sweep() {
            List<C> unfit = new ArrayList<>();
            resting.removeIf(each -> !each.isFit(each.longest()) && unfit.add(each.connection()));
            if (resting.isEmpty()) {
                removed = true;
                shelves.remove(line);
            } else {
                sweepLater();
            }
            return unfit;
        }
    }
}
