package dev.berth.config.htaccess;

import static dev.berth.config.directive.Row.MANY;
import static dev.berth.config.directive.Row.directive;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Findings;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Reading;
import dev.berth.config.directive.Row;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Setting;
import dev.berth.config.section.SectionSettings;
import dev.berth.config.text.InvalidValueException;
import java.util.List;

/** The directives that hand a folder's settings over to its .htaccess file. */
public final class OverrideDirectives implements Feature {
    @Override
    public String title() {
        return ".htaccess";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(
                OverrideSettings.FILE_NAMES,
                OverrideSettings.ALLOWED,
                OverrideSettings.DIRECTIVES,
                OverrideSettings.READ_UNGRANTED);
    }

    @Override
    public List<Row> directives() {
        return List.of(
                directive(
                        "AccessFileName",
                        0,
                        MANY,
                        "NAME...",
                        line -> line.set(OverrideSettings.FILE_NAMES, line.args())),
                directive(
                        "AllowOverride",
                        0,
                        MANY,
                        "All|None|CLASS...",
                        line -> grant(line, OverrideSettings.ALLOWED, AllowOverride.of(line.args()))),
                directive("AllowOverrideList", 0, MANY, "None|DIRECTIVE...", OverrideDirectives::list));
    }

    /**
     * Until told AllowOverride None, httpd reads the files and refuses all that they say. Stock main files tell it so for
     * the root, and a fragment is taken to come from under one.
     */
    @Override
    public Configuration complete(Configuration configuration, Reading reading, Findings findings) {
        boolean saidForRoot = configuration.main().get(SectionSettings.DIRECTORIES).stream()
                .anyMatch(section ->
                        "/".equals(section.path()) && section.settings().has(OverrideSettings.ALLOWED));
        return reading.isComplete() && reading.dialect() == Dialect.HTTPD_2_4 && !saidForRoot
                ? configuration.with(OverrideSettings.READ_UNGRANTED, true, reading.mainFile())
                : configuration;
    }

    private static void list(Line line) {
        boolean none = line.args().stream().anyMatch("none"::equalsIgnoreCase);
        if (none && line.count() > 1) {
            throw new InvalidValueException("takes None or names of directives, not both");
        }
        grant(line, OverrideSettings.DIRECTIVES, none ? List.of() : line.args());
    }

    private static <T> void grant(Line line, Setting<T> setting, T value) {
        if (line.place() == Place.DIRECTORY && !line.inPatternSection()) {
            line.set(setting, value);
        } else {
            line.noEffect("httpd heeds it only in a <Directory> section with no regular expression");
        }
    }
}
