package dev.berth.server.dbd;

import dev.berth.config.dbd.DbdSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.directive.Verdict;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.UserSource;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.jetty.util.component.AbstractLifeCycle;

/** mod_authn_dbd and mod_authz_dbd. */
public final class DbdFeature extends AbstractLifeCycle implements Feature {
    /** mod_authn_socache, as it is when it has nothing cached. */
    private static final class EmptyCache implements UserSource {
        @Override
        public Verdict verify(Lookup lookup, String user, String password) {
            return new Verdict.UnknownUser(lookup.lastTried());
        }

        @Override
        public Verdict verifyDigest(Lookup lookup, String user, String realm, Predicate<String> fitsHash) {
            return new Verdict.UnknownUser(lookup.lastTried());
        }
    }

    private final Databases databases;

    public DbdFeature(Launch launch) {
        databases = new Databases(launch.base().resolve("lib"));
    }

    @Override
    public void check(Sites sites, Findings findings) {
        for (VirtualHost site : sites.thatSet(List.of(DbdSettings.DRIVER))) {
            try {
                Set<String> unknown = databases.check(site.settings());
                if (!unknown.isEmpty()) {
                    findings.warning(
                            site.settings().origin(DbdSettings.PARAMETERS),
                            "DBDParams: Berth passes over " + String.join(", ", unknown)
                                    + "; a JDBC URL can give the driver any setting");
                }
            } catch (SQLException unusable) {
                findings.warning(
                        site.settings().origin(DbdSettings.DRIVER),
                        "nobody can sign in through the database: " + unusable.getMessage());
            }
        }
    }

    @Override
    public void register(Hooks hooks) {
        DbdUsers users = new DbdUsers(databases);
        hooks.auth().addUserSource(DbdSettings.SOURCE, users);
        hooks.auth().addUserSource(DbdSettings.CACHE_SOURCE, new EmptyCache());
        hooks.auth().addRequirement(DbdSettings.GROUP, users::isInGroup);
        hooks.topic("access", DbdUsers.MODULE);
    }

    @Override
    public void commit(Sites sites) {
        if (DbdSettings.DRIVER.isEverSet()) {
            databases.keepOnly(sites.all().stream().map(VirtualHost::settings).toList());
        }
    }

    @Override
    protected void doStop() {
        databases.keepOnly(List.of());
    }
}
