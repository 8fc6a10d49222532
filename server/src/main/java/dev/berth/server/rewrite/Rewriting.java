package dev.berth.server.rewrite;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;

// SEAM
/** mod_rewrite's two steps. */
public final class Rewriting {
    /** The rules of the server or site; the first mapping step. */
    public static Outcome map(Lookup lookup) {
        return Outcome.NEXT;
    }

    /** The rules of the merged sections. An InternalRedirect is carried out after the other fix-ups. */
    public static Outcome fixUp(Lookup lookup) {
        return Outcome.NEXT;
    }
}
