package dev.berth.config.vhost;

import dev.berth.config.model.Setting;
import dev.berth.config.model.Setting.Level;
import java.util.List;

/** Listeners, sites and their names. */
public final class HostSettings {
    /** Which name a site puts in the URLs that it makes. */
    public enum CanonicalName {
        OFF,
        ON,
        DNS
    }

    public static final Setting<ServerName> NAME = Setting.of(
                    "name", Level.SERVER, ServerName.class, "The site's name, as [SCHEME://]HOST[:PORT].")
            .notInherited();
    public static final Setting<List<String>> ALIASES = Setting.list(
                    "aliases", Level.SERVER, String.class, "Further names, perhaps with * and ?.")
            .replaced()
            .notInherited();
    public static final Setting<String> SERVER_PATH = Setting.of(
                    "serverPath", Level.SERVER, String.class, "The path that leads here when a request names no host.")
            .notInherited();
    public static final Setting<String> ADMIN =
            Setting.of("admin", Level.SERVER, String.class, "The contact address for error pages and scripts.");
    public static final Setting<CanonicalName> CANONICAL_NAME = Setting.of(
                    "useCanonicalName", Level.ANYWHERE, CanonicalName.class, "Whether redirects use the site's name.")
            .orElse(CanonicalName.OFF);
    public static final Setting<Boolean> PHYSICAL_PORT = Setting.of(
                    "usePhysicalPort", Level.ANYWHERE, Boolean.class, "Whether redirects may use the socket's port.")
            .orElse(false);
    public static final Setting<Boolean> STRICT_HOST = Setting.of(
                    "strictHostCheck", Level.SERVER, Boolean.class, "Whether a name that no site has is refused.")
            .orElse(false);
    public static final Setting<List<Listener>> LISTENERS =
            Setting.list("listeners", Level.GLOBAL, Listener.class, "The sockets to listen on.");
    public static final Setting<List<Address>> NAME_BASED = Setting.list(
            "nameBasedAddresses", Level.GLOBAL, Address.class, "In dialect 2.2, the addresses where names count.");
    public static final Setting<List<Site>> SITES =
            Setting.list("sites", Level.GLOBAL, Site.class, "The virtual hosts. The first one that fits wins.");

    private HostSettings() {}
}
