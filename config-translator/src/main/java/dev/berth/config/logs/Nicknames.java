package dev.berth.config.logs;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.Site;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Looks after logs that name a format which nobody has defined. */
final class Nicknames {
    private static final String AGENT = " \"%{Referer}i\" \"%{User-Agent}i\"";

    /** What the main files of the usual distributions define. */
    private static final Map<String, String> STOCK = Map.of(
            "common",
            AccessFormat.COMMON.text(),
            "combined",
            AccessFormat.COMMON.text() + AGENT,
            "combinedio",
            AccessFormat.COMMON.text() + AGENT + " %I %O",
            "vhost_combined",
            "%v:%p %h %l %u %t \"%r\" %>s %O" + AGENT,
            "referer",
            "%{Referer}i -> %U",
            "agent",
            "%{User-agent}i");

    private Nicknames() {}

    /** Gives a fragment the stock formats that it uses. */
    static Configuration supply(Configuration configuration, Findings findings) {
        Map<String, AccessFormat> formats =
                new LinkedHashMap<>(configuration.main().get(LogSettings.FORMATS));
        forEachUndefined(configuration.main(), (name, origin) -> {
            String key = Octets.lower(name);
            String stock = STOCK.get(key);
            if (stock != null && !formats.containsKey(key)) {
                formats.put(key, AccessFormat.parse(stock));
                findings.notice(origin, "no LogFormat defines '" + name + "', so the usual one is assumed: " + stock);
            }
        });
        return formats.isEmpty()
                ? configuration
                : configuration.with(
                        LogSettings.FORMATS, formats, configuration.main().origin(LogSettings.FORMATS));
    }

    static void review(Configuration configuration, Findings findings) {
        forEachUndefined(
                configuration.main(),
                (name, origin) -> findings.warning(
                        origin,
                        "no log format is named '" + name + "', so each line of this log will be just that text"));
    }

    private static void forEachUndefined(Settings main, BiConsumer<String, Origin> action) {
        forEachUndefined(main, main, action);
        for (Site site : main.get(HostSettings.SITES)) {
            forEachUndefined(site.settings(), main, action);
        }
    }

    private static void forEachUndefined(Settings site, Settings main, BiConsumer<String, Origin> action) {
        BiConsumer<@Nullable AccessFormat, Origin> check = (format, origin) -> {
            if (format != null && format.looksLikeNickname() && LogSettings.nicknamed(format, site, main) == null) {
                action.accept(format.text(), origin);
            }
        };
        check.accept(site.get(LogSettings.DEFAULT_FORMAT), site.origin(LogSettings.DEFAULT_FORMAT));
        for (AccessLog log : Setting.concat(site.get(LogSettings.ACCESS_LOGS), site.get(LogSettings.GLOBAL_LOGS))) {
            check.accept(log.format(), log.origin());
        }
    }
}
