package dev.berth.server.proxy.call;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.model.Settings;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.config.proxy.WorkerOptions;
import dev.berth.server.core.upstream.AnswerHead;
import java.io.EOFException;
import java.net.SocketException;
import java.time.Duration;
import java.util.Map;

/** A URL to ask for, with the options that hold for it. */
public record Backend(BackendUrl url, WorkerOptions options) {
    public static final int MOST_HEAD_BYTES = AnswerHead.MOST_BYTES;

    /** How long a connection to an HTTP/2 back end may rest. */
    public static final Duration KEEP_IDLE = Duration.ofSeconds(60);

    private static final Duration LONGEST_CONNECT = Duration.ofMinutes(2);

    public Duration timeout(Settings site) {
        Duration own = options.timeout();
        Integer seconds = site.find(ProxySettings.TIMEOUT);
        return own != null ? own : Duration.ofSeconds(seconds != null ? seconds : site.get(ConnectionSettings.TIMEOUT));
    }

    public Duration connectTimeout(Settings site) {
        Duration own = options.connectTimeout();
        if (own != null) {
            return own;
        }
        // An answer may be awaited without end, but to Jetty no limit on connecting is no time for it.
        Duration usual = timeout(site);
        return usual.isZero() ? LONGEST_CONNECT : usual;
    }

    /** Whether a request with these variables may share its connection with others, before and after it. */
    public boolean keepsConnection(Map<String, String> env) {
        return options.reusesConnections() && !env.containsKey("proxy-nokeepalive");
    }

    public boolean mayUpgrade() {
        return options.upgrade() != null || url.isWebSocket();
    }

    /** Whether a client that asks for this protocol may switch to it. */
    public boolean upgradesTo(String protocol) {
        String allowed = options.upgrade();
        return allowed == null
                ? url.isWebSocket() && protocol.equalsIgnoreCase("websocket")
                : allowed.equals("*") || allowed.equalsIgnoreCase(protocol);
    }

    /** A failure of a back end, in words for the error log. */
    public static String reason(Throwable cause) {
        if (cause instanceof EOFException) {
            return "it closed the connection";
        }
        // Jetty wraps the system's words for a socket in its own, which only name the address.
        Throwable told = cause instanceof SocketException && cause.getCause() != null ? cause.getCause() : cause;
        return told.getMessage() != null ? told.getMessage() : told.getClass().getSimpleName();
    }

    /** For the error log. It leaves out the path, which may be private. */
    public String describe() {
        return url.socket() != null ? "unix:" + url.socket() : url.scheme() + "://" + url.authority();
    }
}
