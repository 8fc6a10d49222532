package dev.berth.server.core.section;

import dev.berth.config.model.Settings;
import dev.berth.config.text.UrlPaths;
import dev.berth.server.core.request.DocumentRoots;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.ground.disk.Disk;
import dev.berth.server.ground.disk.FileInfo;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The walks to the few folders through which most of a site's requests pass: its DocumentRoot, and those with rules of
 * their own. Each is kept for as long as the facts of the disk that it rests on.
 */
final class WalkedFolders {
    private static final Function<VirtualHost, WalkedFolders> OF_SITE = WalkedFolders::new;
    private static final int MOST_KEPT = 12;

    /** Where a walk stands on having entered a folder, whose name ends in a slash. */
    record Progress(String folder, FileInfo info, Settings settings, List<Object> sections, long expiry) {}

    private final String root;

    /** The deepest first. Of two threads that add one at once, one merely loses its entry. */
    private volatile Progress[] kept = {};

    private WalkedFolders(VirtualHost site) {
        this.root = UrlPaths.confine(DocumentRoots.of(site) + "/", true);
    }

    static WalkedFolders of(VirtualHost site) {
        return site.derived(OF_SITE);
    }

    /** Takes the lookup as far towards the path as is known. Null if it has to start at the top. */
    @Nullable
    Progress resume(Lookup lookup, String path) {
        for (Progress progress : kept) {
            if (path.startsWith(progress.folder())
                    && !lookup.disk().hasPassed(progress.expiry())
                    && !lookup.scope().explaining()) {
                lookup.disk().relyUntil(progress.expiry());
                lookup.route().settings = progress.settings();
                for (int i = 0; i < progress.sections().size(); i++) {
                    lookup.route().sections.add(progress.sections().get(i));
                }
                return progress;
            }
        }
        return null;
    }

    /** Takes a lookup that has just entered a folder. A walk that leaves lines for the log must be made each time. */
    void offer(Lookup lookup, String folder, FileInfo info, boolean hasRules) {
        if (!(hasRules || folder.equals(root))
                || !lookup.scope().messages().isEmpty()
                || lookup.disk().hasPassed(lookup.disk().expiry())) {
            return;
        }
        Progress[] earlier = kept;
        if (earlier.length == MOST_KEPT && !anyHasPassed(earlier, lookup.disk())) {
            return;
        }
        List<Progress> next = new ArrayList<>();
        for (Progress progress : earlier) {
            if (!lookup.disk().hasPassed(progress.expiry())
                    && !progress.folder().equals(folder)) {
                next.add(progress);
            }
        }
        if (next.size() < MOST_KEPT) {
            next.add(new Progress(
                    folder,
                    info,
                    lookup.settings(),
                    List.copyOf(lookup.route().sections),
                    lookup.disk().expiry()));
            next.sort(Comparator.comparingInt(progress -> -progress.folder().length()));
            kept = next.toArray(new Progress[0]);
        }
    }

    private static boolean anyHasPassed(Progress[] walks, Disk disk) {
        for (Progress progress : walks) {
            if (disk.hasPassed(progress.expiry())) {
                return true;
            }
        }
        return false;
    }
}
