package dev.berth.server.webapp.session;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.berth.server.webapp.session.SessionTable.Row;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.eclipse.jetty.server.Session;
import org.eclipse.jetty.session.ManagedSession;
import org.eclipse.jetty.session.SessionManager;
import org.jspecify.annotations.Nullable;

/**
 * Sessions that each request reads from the database, so that any node may serve the next. A request has a copy of its
 * own, and writes back only what it has changed.
 */
final class DatabaseSessions extends StoredSessions {
    private static final long TOUCH_PERIOD_MILLIS = 1_000;

    /** For a node whose clock is behind, or whose heartbeat is late. */
    private static final long GRACE_MILLIS = 5_000;

    /** Lets an app that is only down for a while end its own sessions. */
    private static final long ORPHAN_MILLIS = Duration.ofHours(1).toMillis();

    private final SessionTable table;
    private final AttributeCodec codec;
    private final Runnable heartbeat = this::keepAlive;

    // The copies that requests hold, and since when.
    private final Map<StoredSession, Long> inUse = new ConcurrentHashMap<>();

    // What cannot be saved stays with the node that has it, rather than vanishing at the end of the request.
    private final Cache<String, Map<String, Object>> unsaved = Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterAccess(Duration.ofHours(12))
            .maximumSize(100_000)
            .build();

    DatabaseSessions(SessionManager manager, SessionTable table, AttributeCodec codec) {
        super(manager, true);
        this.table = table;
        this.codec = codec;
        setEvictionPolicy(EVICT_ON_SESSION_EXIT);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        table.database().startBeating(heartbeat);
    }

    @Override
    public void shutdown() {
        table.database().stopBeating(heartbeat);
    }

    @Override
    @Nullable
    TrackedData load(String id) throws IOException {
        TrackedData data = table.select(id);
        long now = System.currentTimeMillis();
        if (data != null && !data.isExpiredAt(now) && data.isExpiredAt(now + GRACE_MILLIS)) {
            // It might not live to see the first heartbeat.
            table.keepAlive(List.of(id), now);
        }
        return data == null ? null : withAttributes(data);
    }

    private TrackedData withAttributes(TrackedData data) {
        data.putAllAttributes(Objects.requireNonNullElse(unsaved.getIfPresent(data.getId()), Map.of()));
        data.shared = codec.decode(attributesOf(Objects.requireNonNull(data.row)), data);
        return data;
    }

    private SavedAttributes attributesOf(Row row) {
        try {
            return SavedAttributes.read(row.map(), 0, row.map().length);
        } catch (IOException damaged) {
            codec.warnOfDamage(damaged);
            return SavedAttributes.NONE;
        }
    }

    /** An attribute may have been changed in place, and once the answer is out the client may ask another node. */
    @Override
    void save(StoredSession session) throws IOException {
        session.data().setDirty(true);
        try {
            super.save(session);
        } catch (IOException failed) {
            // The client is told that it has failed, so the end of the request must not try again.
            session.setResident(false);
            throw failed;
        }
    }

    @Override
    void store(TrackedData data, boolean isNew) throws IOException {
        long now = System.currentTimeMillis();
        SavedAttributes attributes = encode(data);
        Row row = data.row;
        if (row == null) {
            row = new Row(now, attributes.toBytes());
            table.insert(data, row);
            data.row = row;
        } else {
            Set<String> changed = attributes.changedSince(Objects.requireNonNull(data.shared));
            if (!changed.isEmpty()) {
                merge(data, row, changed, attributes);
            } else if (data.intervalSet || now - row.saved() >= touchPeriod(data)) {
                table.update(data, now, null, null);
                data.row = new Row(now, row.map());
            }
        }
        data.shared = attributes;
        data.intervalSet = false;
    }

    /** A session that is only read is written so seldom that this takes little from its time to live. */
    private static long touchPeriod(TrackedData data) {
        long interval = data.getMaxInactiveMs();
        return interval > 0 ? Math.min(TOUCH_PERIOD_MILLIS, interval / 10) : TOUCH_PERIOD_MILLIS;
    }

    /** If another request has written meanwhile, it starts again from that; if one has ended the session, it stops. */
    private void merge(TrackedData data, Row known, Set<String> changed, SavedAttributes values) throws IOException {
        for (Row row = known; row != null; ) {
            Row merged = new Row(
                    System.currentTimeMillis(),
                    attributesOf(row).with(changed, values).toBytes());
            if (table.update(data, merged.saved(), merged.map(), row.map())) {
                data.row = merged;
                return;
            }
            TrackedData latest = table.select(data.getId());
            row = latest == null ? null : latest.row;
        }
    }

    private SavedAttributes encode(TrackedData data) {
        SavedAttributes attributes = codec.encode(data);
        Map<String, Object> rest = new HashMap<>(data.getAllAttributes());
        rest.keySet().removeAll(attributes.values().keySet());
        unsaved.asMap().compute(data.getId(), (id, earlier) -> rest.isEmpty() ? null : rest);
        return attributes;
    }

    @Override
    void end(StoredSession session) throws IOException {
        inUse.remove(session);
        session.setResident(false);
        if (session.data().row != null) {
            erase(session.getId());
        }
    }

    @Override
    void erase(String id) throws IOException {
        table.delete(id);
        unsaved.invalidate(id);
    }

    @Override
    void rename(StoredSession session, String formerId) throws IOException {
        if (session.data().row != null) {
            table.rename(formerId, session.getId());
        }
        unsaved.invalidate(formerId);
    }

    @Override
    boolean has(String id) throws IOException {
        return SessionIds.isWellFormed(id) && table.contains(id);
    }

    @Override
    void sweep(long now) throws IOException {
        if (problem() != null) {
            return;
        }
        List<TrackedData> expired;
        do {
            expired = table.takeExpired(now - GRACE_MILLIS);
            expired.forEach(data -> tellListeners(data, now));
        } while (!expired.isEmpty());
        table.deleteAllExpired(now - ORPHAN_MILLIS);
    }

    private void tellListeners(TrackedData expired, long now) {
        withAttributes(expired).setLastSaved(now);
        expired.row = null;
        unsaved.invalidate(expired.getId());
        StoredSession session = new StoredSession(this, expired);
        session.setResident(true);
        session.expire(now);
    }

    private void keepAlive() {
        long now = System.currentTimeMillis();
        List<String> slow = inUse.entrySet().stream()
                .filter(use -> now - use.getValue() >= SessionDatabase.BEAT_MILLIS)
                .map(use -> use.getKey().data().getId())
                .toList();
        try {
            if (!slow.isEmpty() && problem() == null) {
                table.keepAlive(slow, now);
            }
        } catch (IOException failed) {
            // The database shows it as its problem, and no node can end a session meanwhile.
        }
    }

    @Override
    @Nullable
    String problem() {
        return table.database().problem();
    }

    @Override
    long inMemory() {
        return 0;
    }

    @Override
    public @Nullable ManagedSession get(String id) throws Exception {
        ManagedSession session = super.get(id);
        if (session != null) {
            inUse.put((StoredSession) session, System.currentTimeMillis());
        }
        return session;
    }

    @Override
    public void add(String id, ManagedSession session) throws Exception {
        super.add(id, session);
        inUse.put((StoredSession) session, System.currentTimeMillis());
    }

    @Override
    public void release(ManagedSession session) throws Exception {
        try {
            session.getSessionData().setDirty(true);
            super.release(session);
        } finally {
            inUse.remove(session);
        }
    }

    @Override
    protected @Nullable ManagedSession doComputeIfAbsent(String id, Function<String, ManagedSession> load) {
        return load.apply(id);
    }

    @Override
    protected @Nullable ManagedSession doGet(String id) {
        return null;
    }

    @Override
    protected @Nullable Session doPutIfAbsent(String id, ManagedSession session) {
        return null;
    }

    @Override
    protected boolean doReplace(String id, ManagedSession earlier, ManagedSession later) {
        return true;
    }

    @Override
    public @Nullable ManagedSession doDelete(String id) {
        return null;
    }
}
