package dev.berth.config.regex;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Row;
import dev.berth.config.model.Setting;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The options that all patterns start with. */
public final class RegexDirectives implements Feature {
    private static final Set<String> DEFAULTS = Set.of("DOTALL", "DOLLAR_ENDONLY");
    private static final Set<String> OPTIONS = Set.of("DOTALL", "DOLLAR_ENDONLY", "ICASE", "EXTENDED");

    @Override
    public String title() {
        return "Patterns";
    }

    @Override
    public List<Row> directives() {
        return List.of(Row.directive(
                        "RegexDefaultOptions", 1, Row.MANY, "none|[+|-]OPTION...", RegexDirectives::defaultOptions)
                .noting("Only httpd's default, DOTALL and DOLLAR_ENDONLY. ICASE and EXTENDED are blocked."));
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of();
    }

    private static void defaultOptions(Line line) {
        Set<String> options =
                new HashSet<>(line.arg(0).startsWith("+") || line.arg(0).startsWith("-") ? DEFAULTS : Set.of());
        for (String word : line.args()) {
            String name = Octets.upper(word.replaceFirst("^[-+]", ""));
            if (name.equals("NONE")) {
                options.clear();
            } else if (!OPTIONS.contains(name)) {
                throw new InvalidValueException(
                        "'" + word + "' is not one of none, " + String.join(", ", new TreeSet<>(OPTIONS)));
            } else if (word.startsWith("-")) {
                options.remove(name);
            } else {
                options.add(name);
            }
        }
        if (!DEFAULTS.containsAll(options)) {
            line.block(
                    "patterns that deny access would match less than they did; start each with (?i) or (?x) instead");
        } else if (!options.equals(DEFAULTS)) {
            line.unsupported(
                    "a dot still matches a newline, and $ only the very end; write (?-s) or \\Z where that matters");
        }
    }
}
