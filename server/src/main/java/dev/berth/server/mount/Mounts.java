package dev.berth.server.mount;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;
import dev.berth.server.request.Target;
import dev.berth.server.vhost.VirtualHost;
import dev.berth.server.webapp.AppPaths;

// SEAM
/** The rules that led to Tomcat, leading to apps in this process. */
public final class Mounts {
    /** JkMount and its kin. */
    public static Outcome map(Lookup lookup, AppPaths apps) {
        return Outcome.NEXT;
    }

    /** Whether the site exposes its apps through mounts alone. */
    public static boolean exist(VirtualHost site) {
        return false;
    }

    /** The app that stands in for a back end, or else the same target. */
    public static Target replace(Lookup lookup, Target target, AppPaths apps) {
        return target;
    }
}
