package dev.berth.config.directive;

import java.util.Locale;

/** What became of a directive, from best to worst. */
public enum Verdict {
    /** Berth does what httpd does. */
    APPLIED,
    /** There is nothing to do on Jetty, and no client could tell. */
    NO_EFFECT,
    /** A feature is missing; the rest is served. */
    UNSUPPORTED,
    /** A feature is missing and serving without it could expose something, so its scope answers 503. */
    BLOCKED,
    /** httpd would refuse it too. */
    ERROR;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
