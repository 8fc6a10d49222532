package dev.berth.config.section;

import static dev.berth.config.directive.Row.MANY;
import static dev.berth.config.directive.Row.directive;
import static dev.berth.config.section.SectionSettings.CONDITIONS;
import static dev.berth.config.section.SectionSettings.DIRECTORIES;
import static dev.berth.config.section.SectionSettings.FILES;
import static dev.berth.config.section.SectionSettings.LOCATIONS;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Row;
import dev.berth.config.expr.Condition;
import dev.berth.config.model.Setting;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sections that choose settings by folder, file, URL or expression. */
public final class SectionDirectives implements Feature {
    @Override
    public String title() {
        return "Sections";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(DIRECTORIES, FILES, LOCATIONS, CONDITIONS);
    }

    @Override
    public List<Row> directives() {
        return List.of(
                section("<Directory>", Place.DIRECTORY, DIRECTORIES),
                section("<DirectoryMatch>", Place.DIRECTORY, DIRECTORIES),
                section("<Files>", Place.FILES, FILES),
                section("<FilesMatch>", Place.FILES, FILES),
                section("<Location>", Place.LOCATION, LOCATIONS),
                section("<LocationMatch>", Place.LOCATION, LOCATIONS),
                directive(
                        "<If>", 1, MANY, "EXPRESSION", line -> branch(line, false, Condition.read(line, line.arg(0)))),
                directive(
                        "<ElseIf>",
                        1,
                        MANY,
                        "EXPRESSION",
                        line -> branch(line, true, Condition.read(line, line.arg(0)))),
                directive("<Else>", 0, 0, "", line -> branch(line, true, null)));
    }

    /** Reads a section whose heading is a path, "~" and a pattern, or, in its Match form, a pattern. */
    public static Section read(Line line, Place place) {
        boolean matchForm = line.name().endsWith("Match>");
        boolean tilde = !matchForm && line.arg(0).equals("~");
        if (line.count() != (tilde ? 2 : 1)) {
            throw new InvalidValueException("takes one path or pattern; put it in quotes if it has a space");
        }
        String heading = line.arg(tilde ? 1 : 0);
        if (matchForm || tilde) {
            Regex match = Regex.parse(heading);
            return new Section(null, match, line.readScope(place, heading, true), line.origin());
        }
        if (place != Place.DIRECTORY) {
            return new Section(heading, null, line.readScope(place, heading, false), line.origin());
        }
        if (!heading.startsWith("/")) {
            line.warn("httpd reads a relative folder from where it was started; Berth reads it from /");
        }
        String folder = line.reading().resolve(heading.startsWith("/") ? heading : "/" + heading);
        String slashed = folder.endsWith("/") ? folder : folder + "/";
        return new Section(folder, null, line.readScope(place, slashed, false), line.origin());
    }

    private static Row section(String name, Place place, Setting<List<Section>> setting) {
        return directive(name, 1, MANY, name.endsWith("Match>") ? "PATTERN" : "PATH", line -> {
            refuseInside(line, "<Limit");
            if (place == Place.FILES) {
                refuseInside(line, "<Location");
            }
            line.add(setting, read(line, place));
        });
    }

    private static void branch(Line line, boolean otherwise, @Nullable Condition when) {
        refuseInside(line, "<Limit");
        if (line.count() > 1) {
            throw new InvalidValueException("takes one expression; put it in quotes");
        }
        List<Branch> earlier = line.scope().find(CONDITIONS);
        if (otherwise && (earlier == null || earlier.get(earlier.size() - 1).when() == null)) {
            throw new InvalidValueException("needs an <If> or <ElseIf> before it in the same scope");
        }
        line.add(CONDITIONS, new Branch(otherwise, when, line.readScope(Place.IF, "*If", false), line.origin()));
    }

    private static void refuseInside(Line line, String family) {
        for (String section : line.enclosingSections()) {
            if (section.startsWith(family)) {
                throw new InvalidValueException("cannot stand inside " + section);
            }
        }
    }
}
