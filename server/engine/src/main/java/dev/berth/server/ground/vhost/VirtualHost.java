package dev.berth.server.ground.vhost;

import dev.berth.config.model.Configuration;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.ServerName;
import dev.berth.config.vhost.Site;
import dev.berth.config.vhost.SiteTable;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A site, or the main server, ready to answer. Whatever it needs is worked out when first asked for. */
public final class VirtualHost {
    private final Configuration configuration;
    private final @Nullable Site site;
    private final @Nullable VirtualHost main;
    private final String name;
    /** Each function, followed by its value. A request asks for several, and a map would spread them over memory. */
    private volatile Object[] derived = {};

    private volatile @Nullable Settings settings;

    VirtualHost(Configuration configuration, @Nullable Site site, @Nullable VirtualHost main) {
        this.main = main;
        this.configuration = configuration;
        this.site = site;
        this.name =
                site == null ? SiteTable.mainHost(configuration.main()) : SiteTable.hostOf(site, configuration.main());
    }

    public Configuration configuration() {
        return configuration;
    }

    /** Null for the main server. */
    public @Nullable Site site() {
        return site;
    }

    /** The main server, which may be this one. */
    public VirtualHost main() {
        return main == null ? this : main;
    }

    public Origin origin() {
        return site == null ? configuration.main().origin(HostSettings.NAME) : site.origin();
    }

    /** The host of its ServerName, as written. */
    public String name() {
        return name;
    }

    /** The port in its ServerName, or 0. With no ServerName: that of its first address, else the main server's. */
    public int namedPort() {
        ServerName own = ownSettings().find(HostSettings.NAME);
        if (own != null || site == null) {
            return own == null ? 0 : own.port();
        }
        int port = site.addresses().get(0).port();
        return port != 0 ? port : main().namedPort();
    }

    /** What the site sets itself. */
    public Settings ownSettings() {
        return site == null ? configuration.main() : site.settings();
    }

    /** What the site sets and inherits, before any section applies. */
    public Settings settings() {
        Settings merged = settings;
        if (merged == null) {
            merged = site == null ? configuration.main() : site.settings().inheriting(configuration.main());
            settings = merged;
        }
        return merged;
    }

    /** Something worked out from this site and then kept. The function is the key, so it must be a constant. */
    public <T> T derived(Function<VirtualHost, T> derivation) {
        T value = find(derivation);
        return value != null ? value : keep(derivation, derivation.apply(this));
    }

    @SuppressWarnings({"unchecked", "ReferenceEquality"}) // A value only ever follows the function that made it.
    private <T> @Nullable T find(Function<VirtualHost, T> derivation) {
        Object[] known = derived;
        for (int i = 0; i < known.length; i += 2) {
            if (known[i] == derivation) {
                return (T) known[i + 1];
            }
        }
        return null;
    }

    private synchronized <T> T keep(Function<VirtualHost, T> derivation, T fresh) {
        T earlier = find(derivation);
        if (earlier != null) {
            return earlier;
        }
        Object[] more = Arrays.copyOf(derived, derived.length + 2);
        more[more.length - 2] = derivation;
        more[more.length - 1] = fresh;
        derived = more;
        return fresh;
    }

    @Override
    public String toString() {
        return name + " (" + (site == null ? "main server" : site.origin()) + ")";
    }
}
