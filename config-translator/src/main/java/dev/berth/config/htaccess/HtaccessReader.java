package dev.berth.config.htaccess;

import dev.berth.config.Translation;
import dev.berth.config.model.Configuration;
import dev.berth.config.translate.OverrideReader;

/** Reads one .htaccess file with the same rows as the main configuration. */
public final class HtaccessReader {
    private HtaccessReader() {}

    /**
     * The result's configuration().main() holds the file's settings. A blocked directive is an error here, so
     * hasErrors() tells whether to answer 500.
     */
    public static Translation read(Configuration server, String file, byte[] content, Overrides allowed) {
        return OverrideReader.read(server, file, content, allowed);
    }
}
