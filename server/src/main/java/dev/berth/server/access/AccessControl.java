package dev.berth.server.access;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;

// SEAM
/** Order, Allow, Deny, Satisfy, Require and Basic authentication. */
public final class AccessControl {
    public static Outcome check(Lookup lookup) {
        return Outcome.NEXT;
    }
}
