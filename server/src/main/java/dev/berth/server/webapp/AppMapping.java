package dev.berth.server.webapp;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;

// SEAM
/** Maps a URL to an app of the site; after Alias, before DocumentRoot. Not asked on a site that has mounts. */
public final class AppMapping {
    public static Outcome map(Lookup lookup, AppPaths apps) {
        return Outcome.NEXT;
    }
}
