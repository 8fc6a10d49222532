package dev.berth.config.rewrite;

import java.util.Map;
import java.util.Set;

/** The names that mod_rewrite knows in {@code %{NAME}}, which are fewer than those of expressions. */
public final class RewriteVariables {
    public static final Set<String> NAMES = Set.of("""
            API_VERSION AUTH_TYPE CONN_REMOTE_ADDR CONTEXT_DOCUMENT_ROOT CONTEXT_PREFIX DOCUMENT_ROOT HTTPS IPV6
            IS_SUBREQ PATH_INFO QUERY_STRING REMOTE_ADDR REMOTE_HOST REMOTE_IDENT REMOTE_PORT REMOTE_USER
            REQUEST_FILENAME REQUEST_METHOD REQUEST_SCHEME REQUEST_URI SCRIPT_FILENAME SCRIPT_GROUP SCRIPT_USER
            SERVER_ADDR SERVER_ADMIN SERVER_NAME SERVER_PORT SERVER_PROTOCOL SERVER_SOFTWARE THE_REQUEST
            TIME TIME_DAY TIME_HOUR TIME_MIN TIME_MON TIME_SEC TIME_WDAY TIME_YEAR""".split("\\s+"));

    /** The names that stand for a request header. */
    static final Map<String, String> HEADERS = Map.of(
            "HTTP_ACCEPT", "Accept",
            "HTTP_COOKIE", "Cookie",
            "HTTP_FORWARDED", "Forwarded",
            "HTTP_HOST", "Host",
            "HTTP_PROXY_CONNECTION", "Proxy-Connection",
            "HTTP_REFERER", "Referer",
            "HTTP_USER_AGENT", "User-Agent");

    private RewriteVariables() {}
}
