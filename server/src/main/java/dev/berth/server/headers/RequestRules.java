package dev.berth.server.headers;

import dev.berth.server.request.Lookup;

// SEAM
/** SetEnvIf, SetEnv and RequestHeader, each at its step. */
public final class RequestRules {
    /** The server's SetEnvIf and early Header lines, before the path is decoded. Runs again after an internal redirect. */
    public static void early(Lookup lookup) {}

    /** The sections' SetEnvIf, before access. Not run for subrequests. */
    public static void afterSections(Lookup lookup) {}

    /** SetEnv and its kin; a fix-up after the per-directory rewrite. */
    public static void setVariables(Lookup lookup) {}

    /** RequestHeader; the last fix-up. */
    public static void editHeaders(Lookup lookup) {}
}
