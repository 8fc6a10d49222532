package dev.berth.server.remoteip;

import dev.berth.config.access.AccessSettings;
import dev.berth.config.directive.Findings;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.seam.Step;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.List;

/** mod_remoteip: the client's address as a trusted proxy names it. */
public final class RemoteIpFeature implements Feature {
    @Override
    public void check(Sites sites, Findings findings) {
        for (VirtualHost site : sites.thatSet(List.of(AccessSettings.PROXIES))) {
            site.ownSettings().get(AccessSettings.PROXIES).forEach(proxy -> TrustedProxies.check(proxy, findings));
        }
    }

    @Override
    public void register(Hooks hooks) {
        hooks.step(Phase.ARRIVAL, Step.editing(RemoteIp::apply), AccessSettings.CLIENT_HEADER);
    }
}
