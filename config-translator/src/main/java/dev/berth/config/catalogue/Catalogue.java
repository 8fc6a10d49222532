package dev.berth.config.catalogue;

import dev.berth.config.model.Setting;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The directives and modules that exist in the world of httpd, whether or not Berth implements them. */
public final class Catalogue {
    private static final Map<String, Known> DIRECTIVES = new LinkedHashMap<>();
    private static final List<Known> FAMILIES = new ArrayList<>();
    private static final Map<String, HttpdModule> MODULES = new HashMap<>();

    static {
        boolean thirdParty = false;
        HttpdModule module = new HttpdModule(List.of("core"), false);
        for (String line : Resource.lines("directives.txt")) {
            if (line.equals("[third-party]")) {
                thirdParty = true;
            } else if (line.startsWith("[")) {
                module = new HttpdModule(
                        List.of(line.substring(1, line.length() - 1).split(" ", -1)), thirdParty);
                for (String name : module.names()) {
                    MODULES.put(name, module);
                }
            } else {
                add(line.split(" ", -1), module);
            }
        }
    }

    private Catalogue() {}

    private static void add(String[] fields, HttpdModule module) {
        Known known = new Known(
                fields[0],
                module,
                Known.Context.valueOf(Octets.upper(fields[1])),
                fields.length > 2 ? List.of(fields[2].split(",", -1)) : List.of());
        if (known.isFamily()) {
            FAMILIES.add(known);
        } else {
            DIRECTIVES.put(Octets.lower(known.name()), known);
        }
    }

    /** The directive of this name in any letter case, or else the family that the name belongs to. */
    public static @Nullable Known find(String name) {
        Known known = DIRECTIVES.get(Octets.lower(name));
        if (known != null) {
            return known;
        }
        for (Known family : FAMILIES) {
            if (name.regionMatches(true, 0, family.name(), 0, family.name().length() - 1)) {
                return family;
            }
        }
        return null;
    }

    /** Every directive, and then every family. */
    public static List<Known> all() {
        return Setting.concat(List.copyOf(DIRECTIVES.values()), FAMILIES);
    }

    public static @Nullable HttpdModule module(String shortName) {
        return MODULES.get(shortName);
    }
}
