package dev.berth.server.ground.disk;

import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The paths that have been asked for, in bounded memory. A hit writes next to nothing and takes no lock. To make room,
 * a search goes round the entries and drops those that nobody has asked for since it last came by.
 */
final class KnownPaths {
    private final Map<String, KnownPath> entries = new ConcurrentHashMap<>();
    private final AtomicLong bytes = new AtomicLong();
    private final long mostBytes;
    private Iterator<KnownPath> search = Collections.emptyIterator();

    KnownPaths(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    @Nullable
    KnownPath find(String path) {
        KnownPath known = entries.get(path);
        if (known != null && !known.asked) {
            known.asked = true;
        }
        return known;
    }

    /** Asks the file system, and keeps the answer. */
    KnownPath renewed(String path) {
        KnownPath known = find(path);
        if (known == null) {
            KnownPath fresh = new KnownPath(path);
            long size = fresh.bytes();
            known = entries.putIfAbsent(path, fresh);
            if (known == null) {
                grow(size);
                return fresh;
            }
        }
        known.renew();
        return known;
    }

    void keep(KnownPath known, KnownPath.Parsed parsed) {
        // One value that cannot stay is not to push all others out first.
        if (parsed.info().size() <= mostBytes / 2) {
            grow(known.keep(parsed));
        }
    }

    private void grow(long more) {
        if (bytes.addAndGet(more) > mostBytes) {
            makeRoom();
        }
    }

    private synchronized void makeRoom() {
        while (bytes.get() > mostBytes && !entries.isEmpty()) {
            if (!search.hasNext()) {
                search = entries.values().iterator();
                continue;
            }
            KnownPath known = search.next();
            if (known.asked) {
                known.asked = false;
            } else if (entries.remove(known.path, known)) {
                bytes.addAndGet(-known.drop());
            }
        }
    }
}
