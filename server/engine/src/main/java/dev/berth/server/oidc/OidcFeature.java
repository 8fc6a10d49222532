package dev.berth.server.oidc;

import dev.berth.config.Features;
import dev.berth.config.access.AuthSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.oidc.BearerSettings;
import dev.berth.config.oidc.ClaimSettings;
import dev.berth.config.oidc.LoginSettings;
import dev.berth.config.oidc.OidcDirectives;
import dev.berth.config.oidc.ProviderSettings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.auth.SecretPrograms;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.seam.Step;
import dev.berth.server.ground.service.Needs;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.nio.file.Files;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** mod_auth_openidc. */
public final class OidcFeature implements Feature {
    static final String MODULE = "auth_openidc";

    private static final List<Setting<?>> SETTINGS = Features.settingsOf(OidcDirectives.class);
    private static final List<Setting<String>> SECRETS =
            List.of(ProviderSettings.CLIENT_SECRET, BearerSettings.CLIENT_SECRET, LoginSettings.PASSPHRASE);
    private static final List<Setting<String>> FILES = List.of(
            ProviderSettings.AUTHORITIES,
            ProviderSettings.CERTIFICATE,
            ProviderSettings.KEY,
            BearerSettings.CERTIFICATE,
            BearerSettings.KEY);

    private final SecretPrograms secrets = new SecretPrograms();
    private final Logins logins = new Logins();
    private final KeyRing keys = new KeyRing();

    @Override
    public void listNeeds(Sites sites, Needs needs) {
        for (VirtualHost site : sites.all()) {
            Settings own = site.ownSettings();
            needs.files(own, FILES);
            Stream.of(ProviderSettings.KEY_FILES, BearerSettings.KEY_FILES)
                    .forEach(setting -> own.get(setting)
                            .forEach(file -> needs.add(Needs.Use.READ, file.path(), own.origin(setting))));
        }
    }

    @Override
    public void check(Sites sites, Findings findings) {
        for (VirtualHost site : sites.thatSet(SETTINGS)) {
            Settings own = site.ownSettings();
            BiConsumer<Setting<?>, String> readable = (setting, file) -> {
                if (!Files.isReadable(Octets.toPath(file))) {
                    findings.error(own.origin(setting), file + " cannot be read");
                }
            };
            FILES.stream().filter(own::has).forEach(setting -> readable.accept(setting, own.get(setting)));
            for (Setting<ProviderSettings.Proof> proof : List.of(ProviderSettings.PROOF, BearerSettings.PROOF)) {
                if (own.find(proof) == ProviderSettings.Proof.PRIVATE_KEY_JWT
                        && !site.settings().has(ProviderSettings.PRIVATE_KEYS)) {
                    findings.warning(own.origin(proof), "private_key_jwt needs OIDCPrivateKeyFiles");
                }
            }
            Stream.of(ProviderSettings.KEY_FILES, ProviderSettings.PUBLIC_KEYS, BearerSettings.KEY_FILES)
                    .forEach(setting -> own.get(setting).forEach(file -> readable.accept(setting, file.path())));
            if (own.get(ClaimSettings.PREFIX).isEmpty()
                    && site.settings().get(ClaimSettings.ONLY).isEmpty()) {
                findings.warning(
                        own.origin(ClaimSettings.PREFIX),
                        "with no prefix, a client can pass its own header off as a claim; list them in OIDCWhiteListedClaims");
            }
        }
    }

    @Override
    public void apply(Sites sites) throws StartException {
        for (VirtualHost site : sites.thatSet(SETTINGS)) {
            Settings own = site.ownSettings();
            for (Setting<String> secret : SECRETS.stream().filter(own::has).toList()) {
                secrets.fetch(own.get(secret), sites, own.origin(secret));
            }
            if (own.has(ProviderSettings.PRIVATE_KEYS) || own.has(ProviderSettings.PUBLIC_KEYS)) {
                keys.read(site.settings());
            }
        }
    }

    @Override
    public void register(Hooks hooks) {
        Authorities authorities = new Authorities(secrets, keys);
        BrowserSignIn browsers = new BrowserSignIn(authorities, logins);
        BearerSignIn bearers = new BearerSignIn(authorities);
        hooks.auth().addSignIn(LoginSettings.TYPE, browsers);
        hooks.auth().addSignIn(BearerSettings.TYPE, bearers);
        hooks.auth().addSignIn(LoginSettings.MIXED_TYPE, new MixedSignIn(bearers, browsers));
        hooks.auth().addRequirement(ClaimSettings.REQUIREMENT, ClaimRequirement::check);
        hooks.step(Phase.ACCESS, Step.editing(ClaimHeaders::guard), AuthSettings.TYPE);
        hooks.step(Phase.FIXUP, SessionInfo::answer, LoginSettings.REDIRECT_URI);
        hooks.topic("access", MODULE);
    }
}
