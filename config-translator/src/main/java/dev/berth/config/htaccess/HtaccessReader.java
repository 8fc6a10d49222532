package dev.berth.config.htaccess;

import dev.berth.config.Translation;
import dev.berth.config.model.Configuration;

// SEAM
/** Reads one .htaccess file with the same rows as the main configuration. */
public final class HtaccessReader {
    /** The result's configuration().main() holds the file's settings. */
    public static Translation read(Configuration server, String file, byte[] content, Overrides allowed) {
        throw new UnsupportedOperationException();
    }
}
