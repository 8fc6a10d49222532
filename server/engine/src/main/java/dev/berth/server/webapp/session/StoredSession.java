package dev.berth.server.webapp.session;

import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.session.ManagedSession;
import org.eclipse.jetty.util.thread.AutoLock;
import org.jspecify.annotations.Nullable;

/** A session that does not expire while in use, and that tells its requests when the store has failed it. */
final class StoredSession extends ManagedSession {
    private final StoredSessions owner;

    // Whether it had expired when the first of the requests that now use it came.
    private boolean lapsed;
    private volatile @Nullable IOException notEnded;

    StoredSession(StoredSessions owner, TrackedData data) {
        super(owner.getSessionManager(), data);
        this.owner = owner;
    }

    /** What the container keeps in a session, such as its login, is not for the app to list or to hear of. */
    private static boolean isContainers(String name) {
        return name.startsWith("dev.berth.") || name.startsWith("org.eclipse.jetty.security.");
    }

    @Override
    public Set<String> getAttributeNameSet() {
        return super.getAttributeNameSet().stream()
                .filter(name -> !isContainers(name))
                .collect(Collectors.toUnmodifiableSet());
    }

    @Override
    protected void onSessionAttributeUpdate(String name, @Nullable Object value, @Nullable Object former) {
        if (!isContainers(name)) {
            super.onSessionAttributeUpdate(name, value, former);
        }
    }

    TrackedData data() {
        return (TrackedData) _sessionData;
    }

    @Override
    protected void use() {
        try (AutoLock unused = lock()) {
            if (_requests == 0) {
                lapsed = _sessionData.isExpiredAt(System.currentTimeMillis());
            }
            _requests++;
        }
    }

    /** Jetty would set a timer here and stop it in {@link #use}. The store's sweep makes that needless. */
    @Override
    public void release() {
        try (AutoLock unused = lock()) {
            if (--_requests == 0) {
                _sessionData.calcAndSetExpiry(System.currentTimeMillis());
            }
        }
    }

    /** Each request offers its own copy of the id, which the collector would have to keep alive. */
    @Override
    public void setExtendedId(String id) {
        if (!Objects.equals(id, getExtendedId())) {
            super.setExtendedId(id);
        }
    }

    @Override
    public boolean isExpiredAt(long time) {
        try (AutoLock unused = lock()) {
            return _requests > 0 ? lapsed : super.isExpiredAt(time);
        }
    }

    /** Ends it if it has expired. It runs the app's listeners. */
    void expire(long time) {
        try {
            if (isExpiredAt(time)) {
                invalidate();
            }
        } catch (IllegalStateException endedMeanwhile) {
            // A request has come upon it first.
        }
    }

    /** Puts what has changed into the store. It throws unless the store now has all that the app has done. */
    void save() throws IOException {
        IOException failure = notEnded;
        if (failure != null) {
            throw failure;
        }
        try (AutoLock unused = lock()) {
            if (isValid() && isResident()) {
                owner.save(this);
            }
        }
    }

    @Override
    public void finishInvalidate() {
        boolean expired = isExpiredAt(System.currentTimeMillis());
        try {
            super.finishInvalidate();
        } finally {
            try {
                owner.end(this);
            } catch (IOException failed) {
                notEnded = expired ? null : failed;
            }
        }
    }

    @Override
    public void renewId(Request request, Response response) {
        String former;
        try (AutoLock unused = lock()) {
            former = getId();
            super.renewId(request, response);
            try {
                owner.rename(this, former);
            } catch (IOException failed) {
                SessionGuard.of(request).ifPresent(guard -> guard.storeFailed(failed));
            }
        }
        _manager.onSessionIdChanged(this, former);
    }
}
