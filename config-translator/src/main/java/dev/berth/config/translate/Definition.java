package dev.berth.config.translate;

import dev.berth.config.Features;
import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.catalogue.Defaults;
import dev.berth.config.catalogue.Known;
import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Row;
import dev.berth.config.htaccess.Overrides;
import dev.berth.config.text.Octets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one directive.
 *
 * @param known null for a directive of Berth's own
 */
record Definition(Row row, @Nullable Known known) {
    private static final class Table {
        static final Map<String, Definition> IMPLEMENTED = new LinkedHashMap<>();

        static {
            for (Feature feature : Features.ALL) {
                for (Row row : feature.directives()) {
                    Definition definition = new Definition(row, Catalogue.find(row.name()));
                    if (IMPLEMENTED.put(Octets.lower(row.name()), definition) != null) {
                        throw new IllegalStateException("Two rows are named " + row.name());
                    }
                }
            }
        }
    }

    static @Nullable Definition find(String name) {
        Definition implemented = Table.IMPLEMENTED.get(Octets.lower(name));
        if (implemented != null) {
            return implemented;
        }
        Known known = Catalogue.find(name);
        return known == null
                ? null
                : new Definition(Defaults.rowFor(known.isFamily() ? name : known.name(), known), known);
    }

    /** Every name, those that Berth implements first, since they are the likelier to have been meant. */
    static Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        Table.IMPLEMENTED
                .values()
                .forEach(definition -> names.add(definition.row().name()));
        Catalogue.all().stream().filter(known -> !known.isFamily()).forEach(known -> names.add(known.name()));
        return names;
    }

    /** Whether it may stand in a scope of the main configuration. */
    boolean fits(Place place) {
        return row.places().contains(place) && (known == null || known.fits(place));
    }

    /** Whether AllowOverride could ever admit it. */
    boolean fitsHtaccess() {
        return known != null && !known.overrides().isEmpty();
    }

    boolean isAdmittedBy(Overrides allowed) {
        if (known == null || known.overrides().isEmpty()) {
            return false;
        }
        String name = Octets.lower(row.name());
        if (allowed.directives().contains(name) || allowed.directives().contains(name.replace(">", ""))) {
            return true;
        }
        return known.overrides().contains(Known.ANY_CLASS)
                ? !allowed.classes().isEmpty()
                : !Collections.disjoint(known.overrides(), allowed.classes());
    }
}
