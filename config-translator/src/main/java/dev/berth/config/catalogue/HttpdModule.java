package dev.berth.config.catalogue;

import java.util.List;

/**
 * A module of httpd.
 *
 * @param names the short names under which it is loaded, the usual one first: "php", "php7"
 */
public record HttpdModule(List<String> names, boolean thirdParty) {
    public String name() {
        return names.get(0);
    }

    @Override
    public String toString() {
        return name().equals("core") ? "core" : "mod_" + name();
    }
}
