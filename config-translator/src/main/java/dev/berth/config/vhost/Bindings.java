package dev.berth.config.vhost;

import dev.berth.config.model.Configuration;
import java.util.List;

// SEAM
/** The Jetty virtual-host names of each site: name@connector, or @connector. */
public final class Bindings {
    /** One list for each site, in file order. Asks no DNS. */
    public static List<List<String>> of(Configuration configuration) {
        throw new UnsupportedOperationException();
    }
}
