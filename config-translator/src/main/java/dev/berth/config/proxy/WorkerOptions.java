package dev.berth.config.proxy;

import dev.berth.config.model.Setting;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How one back end is used, in httpd's words: "timeout=30 upgrade=websocket". */
public record WorkerOptions(Map<String, String> values) implements Textual {
    public static final WorkerOptions NONE = new WorkerOptions(Map.of());

    private static final Parameters PARAMETERS = new Parameters(
            "back end",
            Map.ofEntries(
                    Map.entry("timeout", Parameters.DURATION),
                    Map.entry("connectiontimeout", Parameters.DURATION),
                    Map.entry("retry", Parameters.DURATION),
                    Map.entry("disablereuse", Parameters.FLAG),
                    Map.entry("enablereuse", Parameters.FLAG),
                    Map.entry("upgrade", Parameters.ANY),
                    Map.entry("route", Parameters.ANY),
                    Map.entry("redirect", Parameters.ANY),
                    Map.entry("lbset", Parameters.matching("\\d\\d?")),
                    Map.entry("loadfactor", Parameters.matching("[1-9]\\d?(\\.\\d+)?|100(\\.0+)?")),
                    Map.entry("status", Parameters.matching("[-+CDEHINORS]*"))),
            Set.of(("acquire addressttl flusher flushpackets flushwait iobuffersize keepalive max min multipathtcp"
                            + " ping receivebuffersize responsefieldsize secret smax ttl"
                            + " hcexpr hcfails hcinterval hcmethod hcpasses hctemplate hcuri")
                    .split(" ")));

    public static WorkerOptions parse(String text) {
        return new WorkerOptions(PARAMETERS.read(text));
    }

    /** Null if none of the words counts. */
    static @Nullable WorkerOptions of(List<String> words) {
        Map<String, String> values = PARAMETERS.read(words);
        return values.isEmpty() ? null : new WorkerOptions(values);
    }

    public WorkerOptions then(@Nullable WorkerOptions later) {
        return later == null ? this : new WorkerOptions(Setting.overlay(values, later.values));
    }

    public @Nullable Duration timeout() {
        return Parameters.duration(values.get("timeout"));
    }

    public @Nullable Duration connectTimeout() {
        return Parameters.duration(values.get("connectiontimeout"));
    }

    /** How long a member that failed is left alone. */
    public Duration retry() {
        return Objects.requireNonNullElse(Parameters.duration(values.get("retry")), Duration.ofSeconds(60));
    }

    public boolean reusesConnections() {
        return !"on".equalsIgnoreCase(values.get("disablereuse")) && !"off".equalsIgnoreCase(values.get("enablereuse"));
    }

    /** The protocol that a client may switch to, "*" for any. */
    public @Nullable String upgrade() {
        String protocol = values.get("upgrade");
        return "any".equalsIgnoreCase(protocol) ? "*" : protocol;
    }

    public String route() {
        return values.getOrDefault("route", "");
    }

    /** The route that takes this member's sessions while it is down. */
    public String redirect() {
        return values.getOrDefault("redirect", "");
    }

    public int set() {
        return Integer.parseInt(values.getOrDefault("lbset", "0"));
    }

    /** In hundredths. */
    public int weight() {
        return (int) Math.round(Double.parseDouble(values.getOrDefault("loadfactor", "1")) * 100);
    }

    /** Whether {@code status=} leaves a flag set: D disabled, S stopped, H standby, R spare, N draining, I never down. */
    public boolean hasStatus(char flag) {
        String status = Octets.upper(values.getOrDefault("status", ""));
        int at = status.lastIndexOf(flag);
        return at >= 0 && status.lastIndexOf('-', at) <= status.lastIndexOf('+', at);
    }

    @Override
    public String text() {
        return Parameters.text(values);
    }
}
