package dev.berth.config.translate;

import dev.berth.config.Features;
import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.catalogue.Defaults;
import dev.berth.config.catalogue.HttpdModule;
import dev.berth.config.catalogue.Known;
import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The directive reference, made from the rows and the catalogue so that it cannot drift from them. */
public final class Reference {
    private static final String INTRODUCTION = """
            # Directive reference

            What Berth does with each directive. [Configuration](configuration.md) explains the verdicts. A single line may
            get a worse verdict than the usual one shown here; `berth translate --report` gives them line by line.

            *Where* is `server` (the top level or `<VirtualHost>`), `section` (`<Directory>`, `<Location>` and their like) or
            both, followed by the `AllowOverride` classes that admit the directive to `.htaccess`.

            This page is generated: `GeneratedFilesIT` rewrites it when run with `-Dberth.rewrite=true`.
            """;

    private Reference() {}

    public static String markdown() {
        StringBuilder page = new StringBuilder(INTRODUCTION);
        Set<String> shown = new HashSet<>();
        for (Feature feature : Features.ALL) {
            page.append("\n## ").append(feature.title()).append("\n\n");
            page.append("| Directive | Where | Verdict | Note |\n|---|---|---|---|\n");
            for (Row row : feature.directives()) {
                shown.add(Octets.lower(row.name()));
                page.append(row(
                        "`" + (row.name() + " " + row.usage()).strip() + "`",
                        where(new Definition(row, Catalogue.find(row.name()))),
                        row.verdict().toString(),
                        prose(row.note())));
            }
        }
        return page.append(others(shown)).toString();
    }

    private static String others(Set<String> shown) {
        record Group(HttpdModule module, Verdict verdict, String reason) {}
        Map<Group, StringJoiner> groups = new LinkedHashMap<>();
        List<Known> rest = new ArrayList<>(Catalogue.all());
        rest.removeIf(known -> shown.contains(Octets.lower(known.name())));
        rest.sort(Comparator.comparing(known -> known.module().toString()));
        for (Known known : rest) {
            for (String name : Defaults.membersOf(known)) {
                Row row = Defaults.rowFor(name, known);
                groups.computeIfAbsent(
                                new Group(known.module(), row.verdict(), row.note()), group -> new StringJoiner(" "))
                        .add("`" + name + "`");
            }
        }
        StringBuilder table = new StringBuilder("""

                ## All other directives

                A name that ends in `*` stands for the rest of its family. One that is listed nowhere is an error.

                | Module | Directives | Verdict | Why |
                |---|---|---|---|
                """);
        groups.forEach((group, names) -> table.append(
                row(group.module().toString(), names.toString(), group.verdict().toString(), prose(group.reason()))));
        return table.toString();
    }

    private static String where(Definition definition) {
        List<String> places = new ArrayList<>();
        boolean main = definition.fits(Place.MAIN_SERVER);
        boolean site = definition.fits(Place.VIRTUAL_HOST);
        if (main || site) {
            places.add(main == site ? "server" : main ? "top level" : "`<VirtualHost>`");
        }
        if (Stream.of(Place.DIRECTORY, Place.LOCATION, Place.PROXY).anyMatch(definition::fits)) {
            places.add("section");
        }
        Known known = definition.known();
        boolean htaccess =
                definition.fitsHtaccess() && definition.row().places().contains(Place.HTACCESS);
        return String.join(", ", places)
                + (known != null && htaccess ? "; " + String.join(", ", known.overrides()) : "");
    }

    /** Markdown would swallow a section's name, unless it is in backticks already. */
    private static String prose(String text) {
        return text.contains("`") ? text : text.replace("<", "&lt;").replace("*", "\\*");
    }

    private static String row(String... cells) {
        return Arrays.stream(cells)
                .map(cell -> cell.replace("|", "\\|"))
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
