package dev.berth.server.tls;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;
import org.jspecify.annotations.Nullable;

// SEAM
/** What TLS asks of a request. */
public final class TlsRules {
    /** First pass only: SNI against Host (421), strict SNI, plain HTTP to a TLS site. */
    public static Outcome early(Lookup lookup) {
        return Outcome.NEXT;
    }

    /** SSLRequireSSL and its kin, just before AccessControl. */
    public static Outcome check(Lookup lookup) {
        return Outcome.NEXT;
    }

    /** HTTPS and the SSL_ variables; a fix-up after the per-directory rewrite. */
    public static void setVariables(Lookup lookup) {}

    /** An SSL_ variable or HTTPS, for expressions, rewrites, headers and logs. */
    public static @Nullable String variable(Lookup lookup, String name) {
        return null;
    }
}
