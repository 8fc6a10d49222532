package dev.berth.config.regex;

import java.util.Map;

// SEAM
/** What a pattern found. */
public final class Match {
    /** Empty for a group that took no part or does not exist. */
    public String group(int index) {
        throw new UnsupportedOperationException();
    }

    public int start() {
        throw new UnsupportedOperationException();
    }

    public int end() {
        throw new UnsupportedOperationException();
    }

    /** The named groups that took part. */
    public Map<String, String> named() {
        throw new UnsupportedOperationException();
    }

    /** Fills in $0 to $9 as httpd's ap_pregsub does. */
    public String substitute(String template) {
        throw new UnsupportedOperationException();
    }
}
