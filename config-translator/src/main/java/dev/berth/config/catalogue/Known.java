package dev.berth.config.catalogue;

import dev.berth.config.directive.Place;
import java.util.List;

/**
 * What httpd's own tables say of a directive.
 *
 * @param name with angle brackets for a section; with a final * for a family
 * @param overrides the AllowOverride classes that admit it to .htaccess, or {@link #ANY_CLASS}
 */
public record Known(String name, HttpdModule module, Context context, List<String> overrides) {
    public static final String ANY_CLASS = "any";

    public enum Context {
        GLOBAL,
        SERVER,
        DIRECTORY,
        ANYWHERE
    }

    public boolean isFamily() {
        return name.endsWith("*");
    }

    /** Whether it may stand in a scope of the main configuration. */
    public boolean fits(Place place) {
        return switch (context) {
            case GLOBAL -> place == Place.MAIN_SERVER;
            case SERVER -> place.isServer() || (place == Place.PROXY && name.startsWith("SSLProxy"));
            case DIRECTORY -> !place.isServer();
            case ANYWHERE -> true;
        };
    }
}
