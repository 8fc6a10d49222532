package dev.berth.config;

// SEAM
/** Reads a configuration, as httpd text or as YAML. */
public final class Translator {
    public static Translation load(LoadOptions options) {
        throw new UnsupportedOperationException();
    }
}
