package dev.berth.server.wsgi;

import dev.berth.config.directive.Findings;
import dev.berth.config.files.HandlerNames;
import dev.berth.config.wsgi.WsgiSettings;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.worker.Workers;
import dev.berth.server.ground.disk.Disk;
import dev.berth.server.ground.disk.DiskCache;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.Sites;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.List;

/** mod_wsgi. */
public final class WsgiFeature implements Feature {
    static final String MODULE = "wsgi";

    private final Launch launch;
    private final Workers workers;

    public WsgiFeature(Launch launch, Workers workers) {
        this.launch = launch;
        this.workers = workers;
    }

    @Override
    public void register(Hooks hooks) {
        if (HandlerNames.isAvailable(HandlerNames.WSGI, hooks.sites().configuration())) {
            hooks.step(Phase.TRANSLATE, WsgiMounts::map, WsgiSettings.MOUNTS);
            hooks.step(Phase.HANDLER, new WsgiApps(hooks.sites(), launch, hooks.findings())::choose);
        }
    }

    @Override
    public void commit(Sites sites) {
        if (sites.thatSet(List.of(WsgiSettings.PRELOADS)).isEmpty()) {
            return;
        }
        WsgiApps apps = new WsgiApps(sites, launch, new Findings());
        Disk disk = new DiskCache(false, Runnable::run).waiting();
        for (VirtualHost site : sites.all()) {
            for (WsgiSettings.Mount mount : site.ownSettings().get(WsgiSettings.MOUNTS)) {
                apps.preloaded(mount, site.settings(), disk).ifPresent(app -> workers.preload(app, site));
            }
        }
    }
}
