package dev.berth.server.basic;

import dev.berth.config.access.AuthSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.auth.Scopes;
import dev.berth.server.ground.vhost.Sites;
import java.nio.file.Files;
import java.util.List;

/** Looks, before any request does, at the files that access control will read. */
public final class UserFileCheck {
    private static final List<Setting<String>> FILES = List.of(AuthSettings.USER_FILE, AuthSettings.GROUP_FILE);

    private UserFileCheck() {}

    public static void check(Sites sites, Findings findings) {
        Scopes.thatSet(sites, FILES).forEach(scope -> checkAccounts(scope, findings));
    }

    private static void checkAccounts(Settings scope, Findings findings) {
        for (Setting<String> setting : FILES) {
            String file = scope.find(setting);
            if (file != null && !Files.isReadable(Octets.toPath(file))) {
                findings.warning(scope.origin(setting), file + " cannot be read, so nobody whom it names can log in");
            }
        }
    }
}
