package dev.berth.server.webapp.session;

import dev.berth.server.core.request.Exchange;
import dev.berth.server.webapp.request.AppRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * Lets an app's answer out only when the store has what the request did to its session. It saves before the first byte
 * and before the last. If the store has failed, the answer is replaced, or broken off if it has begun.
 */
public final class SessionGuard extends Response.Wrapper implements AutoCloseable {

    // Jetty loads a session by its id alone, on the thread that brings the request into the app.
    private static final ThreadLocal<@Nullable SessionGuard> ENTERING = new ThreadLocal<>();

    private final Exchange exchange;
    private final Consumer<String> refusal;
    private final List<StoredSession> sessions = new CopyOnWriteArrayList<>();
    private volatile @Nullable String failure;
    private boolean begun;

    private SessionGuard(Exchange exchange, Consumer<String> refusal) {
        super(exchange.request(), exchange.response());
        this.exchange = exchange;
        this.refusal = refusal;
    }

    /**
     * To be called, and closed, on the thread that hands the request to the app.
     *
     * @param refusal answers in the app's place, given the cause
     */
    public static SessionGuard enter(Exchange exchange, Consumer<String> refusal) {
        SessionGuard guard = new SessionGuard(exchange, refusal);
        ENTERING.set(guard);
        return guard;
    }

    /** What the app is to be given. */
    public Exchange exchange() {
        return new Exchange(exchange.request(), this, new Completion(), exchange.lookup(), exchange.failure());
    }

    @Override
    @SuppressWarnings("ThreadLocalSetNull") // The thread is the app's own, and needs the entry again at once.
    public void close() {
        ENTERING.set(null);
    }

    static @Nullable SessionGuard current() {
        return ENTERING.get();
    }

    static Optional<SessionGuard> of(@Nullable Request request) {
        return request != null
                        && request.getAttribute(AppRequest.ATTRIBUTE) instanceof AppRequest app
                        && app.answer().getWrapped() instanceof SessionGuard guard
                ? Optional.of(guard)
                : Optional.empty();
    }

    void uses(StoredSession session) {
        sessions.add(session);
    }

    void storeFailed(Exception cause) {
        failure = String.valueOf(cause.getMessage());
    }

    /** Keeps a request whose session cannot be read from the app, which would take its user for a stranger. */
    void turnBack(Exception cause) {
        storeFailed(cause);
        throw new SessionUnreadable();
    }

    @Override
    public void write(boolean last, @Nullable ByteBuffer content, Callback callback) {
        if (last || !begun) {
            begun = true;
            save();
        }
        if (failure == null) {
            super.write(last, content, callback);
        } else if (last) {
            if (content != null) {
                content.position(content.limit());
            }
            callback.succeeded();
        } else {
            // As if the client had gone, so that an app which streams comes to an end.
            callback.failed(new EofException(failure));
        }
    }

    private void save() {
        try {
            for (int i = 0; i < sessions.size() && failure == null; i++) {
                sessions.get(i).save();
            }
        } catch (IOException failed) {
            storeFailed(failed);
        }
    }

    private final class Completion extends Callback.Nested {
        // Jetty may complete a request twice after an error, and two refusals would spoil each other's answer.
        private final AtomicBoolean refusing = new AtomicBoolean();

        Completion() {
            super(exchange.callback());
        }

        @Override
        public void succeeded() {
            if (!begun) {
                save();
            }
            if (!refused()) {
                super.succeeded();
            }
        }

        @Override
        public void failed(Throwable cause) {
            if (!refused()) {
                super.failed(cause);
            }
        }

        private boolean refused() {
            String cause = failure;
            if (cause != null && refusing.compareAndSet(false, true)) {
                refusal.accept(cause);
            }
            return cause != null;
        }
    }

    /** An Error, since Jetty's session manager swallows every Exception. */
    @SuppressWarnings("serial")
    private static final class SessionUnreadable extends Error implements HttpException {
        SessionUnreadable() {
            super("the session cannot be read", null, false, false);
        }

        @Override
        public int getCode() {
            return HttpStatus.SERVICE_UNAVAILABLE_503;
        }

        @Override
        public String getReason() {
            return HttpStatus.getMessage(getCode());
        }
    }
}
