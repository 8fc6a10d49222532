package dev.berth.config.proxy;

import dev.berth.config.model.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Back ends that share the requests for one {@code balancer://} name. */
public record Balancer(List<Worker> members, @Nullable BalancerOptions options) {
    public Balancer {
        members = List.copyOf(members);
    }

    public BalancerOptions tuning() {
        return options == null ? BalancerOptions.NONE : options;
    }

    /** With what a later line, or a site, adds. */
    Balancer then(Balancer later) {
        return new Balancer(
                Setting.concat(members, later.members), options == null ? later.options : options.then(later.options));
    }
}
