package dev.berth.server.connection;

import dev.berth.server.Launch;
import dev.berth.server.StartException;
import dev.berth.server.vhost.Sites;

// SEAM
/** User and Group. */
public final class Privileges {
    /** After the ports are bound and the logs opened, before any app or request. */
    public static void drop(Sites sites, Launch launch) throws StartException {}
}
