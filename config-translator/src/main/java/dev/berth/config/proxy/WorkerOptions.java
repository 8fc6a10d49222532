package dev.berth.config.proxy;

import dev.berth.config.model.Setting;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.time.Duration;
import java.util.Collections;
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
                    Map.entry("status", Parameters.matching("[-+CDEHINORS]*")),
                    Map.entry(Parameters.SECRET, Parameters.ANY),
                    Map.entry("domain", Parameters.ANY),
                    Map.entry("ping", Parameters.matching("-?\\d{1,9}(ms|s|mi|h)?")),
                    Map.entry("ttl", Parameters.DURATION),
                    Map.entry("iobuffersize", Parameters.NUMBER),
                    Map.entry("hcmethod", Parameters.matching("none|tcp|cping|(options|head|get)(11)?")),
                    Map.entry("hcuri", Parameters.matching("[!-~]*")),
                    Map.entry("hcinterval", Parameters.DURATION),
                    Map.entry("hcpasses", Parameters.NUMBER),
                    Map.entry("hcfails", Parameters.NUMBER),
                    Map.entry("hcexpr", Parameters.ANY)),
            Set.of(("acquire addressttl flusher flushpackets flushwait keepalive max min multipathtcp"
                            + " receivebuffersize responsefieldsize smax")
                    .split(" ")));

    private static final Duration A_MINUTE = Duration.ofSeconds(60);
    private static final Duration USUAL_INTERVAL = Duration.ofSeconds(30);
    private static final Duration LEAST_INTERVAL = Duration.ofMillis(100);

    public static WorkerOptions parse(String text) {
        return new WorkerOptions(PARAMETERS.read(text));
    }

    /** Null if none of the words counts. */
    public static @Nullable WorkerOptions of(List<String> words) {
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
        return Objects.requireNonNullElse(Parameters.duration(values.get("retry")), A_MINUTE);
    }

    /** mod_jk's name for the members that share their sessions; empty for none. */
    public String domain() {
        return values.getOrDefault("domain", "");
    }

    /** What an AJP connector requires of its callers. */
    public @Nullable String secret() {
        return values.get(Parameters.SECRET);
    }

    /** How long Tomcat may take to answer a ping before each request; null if none is sent. */
    public @Nullable Duration ping() {
        return Parameters.duration(values.get("ping"));
    }

    /** How long an AJP or HTTP/1 connection may have been idle, and still be used. */
    public Duration longestRest() {
        return Objects.requireNonNullElse(Parameters.duration(values.get("ttl")), A_MINUTE);
    }

    /** mod_jk's max_packet_size, or 0. */
    public int bufferSize() {
        return Integer.parseInt(values.getOrDefault("iobuffersize", "0"));
    }

    public @Nullable HealthCheck healthCheck() {
        String method = Octets.upper(values.getOrDefault("hcmethod", "none"));
        if (method.equals("NONE")) {
            return null;
        }
        Duration interval = Objects.requireNonNullElse(Parameters.duration(values.get("hcinterval")), USUAL_INTERVAL);
        return new HealthCheck(
                method,
                values.getOrDefault("hcuri", ""),
                Collections.max(List.of(interval, LEAST_INTERVAL)),
                Integer.parseInt(values.getOrDefault("hcpasses", "1")),
                Integer.parseInt(values.getOrDefault("hcfails", "1")),
                Octets.lower(values.getOrDefault("hcexpr", "")));
    }

    public boolean isSwitchedOff() {
        return hasStatus('D') || hasStatus('S');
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
