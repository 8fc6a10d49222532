package dev.berth.server.site;

import dev.berth.server.disk.DiskCache;
import dev.berth.server.request.Asked;
import dev.berth.server.request.Deciding;
import dev.berth.server.request.Decision;
import dev.berth.server.request.Incoming;
import dev.berth.server.request.Target;
import dev.berth.server.vhost.VirtualHost;
import dev.berth.server.webapp.AppPaths;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Spares a request for a file the steps that one like it has just been through. A decision is repeated only while the
 * file facts behind it are fresh, and only for a request that agrees in all that the steps read of the first.
 */
final class RecentDecisions {
    private static final int SLOTS = 4096;
    private static final int LONGEST_TARGET = 512;

    private record Entry(
            Asked asked, Predicate<Incoming> agrees, long expiresNanos, List<String> apps, Decision decision) {}

    // One entry for each slot, the latest: a miss costs no more than deciding does.
    private final AtomicReferenceArray<@Nullable Entry> slots = new AtomicReferenceArray<>(SLOTS);
    private final AppPaths apps;

    RecentDecisions(AppPaths apps) {
        this.apps = apps;
    }

    @Nullable
    Decision repeat(Deciding deciding, Incoming incoming) {
        Entry entry = slots.get(slot(deciding.asked()));
        boolean holds = entry != null
                && entry.asked().equals(deciding.asked())
                && entry.expiresNanos() - System.nanoTime() > 0
                && entry.agrees().test(incoming)
                && entry.apps().equals(appsOf(deciding));
        return holds ? Objects.requireNonNull(entry).decision().repeatedFor(deciding) : null;
    }

    /** Takes a decision that needed no waiting: one that asked DNS, read a folder or checked a password is never kept. */
    void keep(Decision decision, DiskCache.View disk) {
        Deciding deciding = decision.lookup().deciding();
        Predicate<Incoming> agrees = decision.target() instanceof Target.File
                ? decision.lookup().reliance().asTest()
                : null;
        if (agrees != null
                && deciding.notes().isEmpty()
                && deciding.asked().target().raw().length() <= LONGEST_TARGET) {
            Decision kept = decision.repeatedFor(deciding.detached());
            slots.set(
                    slot(deciding.asked()),
                    new Entry(deciding.asked(), agrees, disk.expiresNanos(), appsOf(deciding), kept));
        }
    }

    /** A newly deployed app takes its paths at once. */
    private List<String> appsOf(Deciding deciding) {
        VirtualHost site = deciding.choice().site();
        return apps.mayHaveApps(site) ? apps.contextPaths(site) : List.of();
    }

    private static int slot(Asked asked) {
        int hash = (asked.target().raw().hashCode() * 31
                                + Objects.hashCode(asked.target().host()))
                        * 31
                + asked.local().getPort();
        return (hash ^ (hash >>> 12)) & (SLOTS - 1);
    }
}
