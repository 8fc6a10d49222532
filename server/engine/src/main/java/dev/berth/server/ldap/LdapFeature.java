package dev.berth.server.ldap;

import dev.berth.config.directive.Findings;
import dev.berth.config.ldap.LdapScope;
import dev.berth.config.ldap.LdapSettings;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.auth.Scopes;
import dev.berth.server.core.auth.SecretPrograms;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.vhost.Sites;
import java.nio.file.Files;
import java.util.List;
import org.eclipse.jetty.util.component.AbstractLifeCycle;

/** mod_authnz_ldap and mod_ldap. */
public final class LdapFeature extends AbstractLifeCycle implements Feature {
    static final String MODULE = "authnz_ldap";

    private static final List<Setting<List<LdapSettings.TlsFile>>> TLS_FILES =
            List.of(LdapSettings.GLOBAL_FILES, LdapSettings.CLIENT_FILES);

    private final SecretPrograms secrets = new SecretPrograms();
    private final Clients clients = new Clients();

    @Override
    public void check(Sites sites, Findings findings) {
        for (Settings scope : Scopes.thatSet(sites, TLS_FILES)) {
            for (Setting<List<LdapSettings.TlsFile>> files : TLS_FILES) {
                scope.get(files).stream()
                        .filter(file -> !Files.isReadable(Octets.toPath(file.path())))
                        .forEach(file -> findings.error(scope.origin(files), file.path() + " cannot be read"));
            }
        }
    }

    @Override
    public void apply(Sites sites) throws StartException {
        for (Settings scope : Scopes.thatSet(sites, List.of(LdapSettings.DIRECTORY))) {
            LdapScope directory = scope.find(LdapSettings.DIRECTORY);
            if (directory != null && directory.bindPassword() != null) {
                secrets.fetch(directory.bindPassword(), sites, scope.origin(LdapSettings.DIRECTORY));
            }
        }
    }

    @Override
    public void register(Hooks hooks) {
        Directories directories = new Directories(hooks.sites().configuration().main(), clients, secrets);
        hooks.auth().addUserSource(LdapSettings.SOURCE, new LdapUsers(directories));
        new LdapRequirements(directories).addTo(hooks.auth());
        hooks.topic("access", MODULE);
    }

    @Override
    protected void doStop() {
        clients.close();
    }
}
