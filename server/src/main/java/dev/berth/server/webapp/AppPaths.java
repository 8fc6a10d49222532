package dev.berth.server.webapp;

import dev.berth.server.vhost.VirtualHost;
import org.jspecify.annotations.Nullable;

/** Where each site has its apps: all that deciding knows of them. It never waits. */
public interface AppPaths {
    /** The longest context path ("/" for the root) that starts a decoded path on a site, or null. */
    @Nullable
    String contextPathFor(VirtualHost site, String path);

    /** False only if the site has no app at all, so that a site of files pays nothing. */
    default boolean hasApps(VirtualHost site) {
        return true;
    }
}
