package dev.berth.server.htaccess;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;

// SEAM
/** Finds and reads .htaccess files. */
public final class Htaccess {
    /** Called by the directory walk for each folder (with a final slash), after its Directory sections were merged into lookup.settings. Merges the file's too. */
    public static Outcome merge(Lookup lookup, String folder) {
        return Outcome.NEXT;
    }
}
