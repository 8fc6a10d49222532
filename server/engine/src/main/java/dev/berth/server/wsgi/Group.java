package dev.berth.server.wsgi;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Block;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.wsgi.Daemon;
import dev.berth.config.wsgi.WsgiSettings;
import dev.berth.server.ground.process.Privileges;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A process group, with what it takes from the server around it.
 *
 * @param site the name of the only site that may use it; null if any may
 * @param block why its applications answer 503, if they do
 */
record Group(
        String name,
        Daemon daemon,
        @Nullable String site,
        @Nullable String pythonHome,
        Map<String, String> environment,
        @Nullable Block block) {
    /** All of a configuration's, by name, with the one for applications that name none. */
    static Map<String, Group> allOf(Sites sites, Launch launch, Findings findings) {
        Settings main = sites.main().settings();
        Map<String, Group> groups = new HashMap<>();
        groups.put(
                WsgiSettings.EMBEDDED,
                of(WsgiSettings.EMBEDDED, Daemon.embedded(main.get(WsgiSettings.PYTHON_PATH)), null, main, null));
        for (VirtualHost site : sites.thatSet(List.of(WsgiSettings.DAEMONS))) {
            site.ownSettings().get(WsgiSettings.DAEMONS).forEach((name, daemon) -> {
                Block block =
                        site.ownSettings().get(WsgiSettings.BLOCKED_DAEMONS).get(name);
                if (launch.ignores("WSGIDaemonProcess")) {
                    block = null;
                } else if (block == null && !Privileges.servesAs(daemon.user(), daemon.group(), main, launch)) {
                    block = new Block(
                            "WSGIDaemonProcess",
                            "Berth runs applications only as its own user and group; remove user= and group= if that will do",
                            daemon.origin());
                    findings.blocked(block);
                }
                if (groups.putIfAbsent(name, of(name, daemon, site.site() == null ? null : site.name(), main, block))
                        != null) {
                    findings.error(daemon.origin(), "there is another WSGIDaemonProcess named " + name);
                }
            });
        }
        return groups;
    }

    private static Group of(String name, Daemon daemon, @Nullable String site, Settings main, @Nullable Block block) {
        String home = daemon.pythonHome() != null ? daemon.pythonHome() : main.find(WsgiSettings.PYTHON_HOME);
        return new Group(
                name,
                daemon,
                site,
                home,
                Setting.overlay(main.get(WsgiSettings.ENVIRONMENT), daemon.environment()),
                block);
    }

    boolean isOpenTo(VirtualHost asking) {
        return site == null || site.equalsIgnoreCase(asking.name());
    }
}
