package dev.berth.config.tls;

import dev.berth.config.model.Origin;

/** A file of certificates, keys or revocation lists, or a folder of such files. */
public record PemFile(String path, Origin origin) {}
