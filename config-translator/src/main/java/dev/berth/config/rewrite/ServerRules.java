package dev.berth.config.rewrite;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the main server or a site says about rewriting outside any section.
 *
 * @param engine null where it is not said
 */
public record ServerRules(
        @Nullable Boolean engine, List<RewriteOption> options, Map<String, RewriteMap> maps, List<RewriteRule> rules) {
    public static final ServerRules NONE = new ServerRules(null, List.of(), Map.of(), List.of());

    /** What holds for a site, given these as the main server's. */
    public ServerRules then(ServerRules site) {
        List<RewriteOption> inForce = site.options.isEmpty() ? options : site.options;
        Inheritance inheritance = Inheritance.of(options, inForce);
        return new ServerRules(
                site.engine == null ? engine : site.engine,
                inForce,
                inheritance.maps(maps, site.maps),
                inheritance.rules(rules, site.rules));
    }
}
