package dev.berth.server.access;

import dev.berth.server.request.Lookup;

// SEAM
/** RemoteIPHeader. Runs once, before everything else. */
public final class RemoteIp {
    public static void apply(Lookup lookup) {}
}
