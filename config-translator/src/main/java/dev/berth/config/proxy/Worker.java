package dev.berth.config.proxy;

import dev.berth.config.model.Origin;
import org.jspecify.annotations.Nullable;

/** A back end with its options: a balancer's member, or one that ProxySet names. */
public record Worker(String url, @Nullable WorkerOptions options, Origin origin) {
    public Worker {
        BackendUrl.parse(url);
    }

    public BackendUrl address() {
        return BackendUrl.parse(url);
    }

    public WorkerOptions tuning() {
        return options == null ? WorkerOptions.NONE : options;
    }
}
