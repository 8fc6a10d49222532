package dev.berth.config.htaccess;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The classes of directives that a folder's .htaccess files may hold. Its text is that of httpd's directive.
 *
 * @param classes spelt as in the catalogue
 * @param options the options that may be set, in lower case; null where all may
 */
public record AllowOverride(
        Set<String> classes, @Nullable Set<String> options, boolean nonfatalOverride, boolean nonfatalUnknown)
        implements Textual {
    private static final List<String> CLASSES = List.of("AuthConfig", "FileInfo", "Indexes", "Limit", "Options");

    /** What "All" means among options, and "Options" with no list: neither MultiViews nor SymLinksIfOwnerMatch. */
    private static final Set<String> USUAL_OPTIONS =
            Set.of("indexes", "includes", "includesnoexec", "followsymlinks", "execcgi");

    public static final AllowOverride NONE = new AllowOverride(Set.of(), null, false, false);
    public static final AllowOverride ALL = new AllowOverride(Set.copyOf(CLASSES), null, false, false);

    public static AllowOverride parse(String text) {
        return of(text.isBlank() ? List.of() : List.of(text.strip().split("\\s+")));
    }

    static AllowOverride of(List<String> words) {
        AllowOverride allowed = NONE;
        for (String word : words) {
            allowed = allowed.and(word);
        }
        return allowed;
    }

    /** Whether this alone is a reason to look for the files. */
    public boolean readsFiles() {
        return !classes.isEmpty() || nonfatalOverride || nonfatalUnknown;
    }

    /** Together with AllowOverrideList's names. */
    public Overrides with(List<String> directives) {
        Set<String> names = directives.stream().map(Octets::lower).collect(Collectors.toUnmodifiableSet());
        return new Overrides(classes, options, names, nonfatalOverride, nonfatalUnknown);
    }

    @Override
    public String text() {
        StringJoiner words = new StringJoiner(" ").setEmptyValue("None");
        if (options == null && classes.contains("Options")) {
            words.add("All");
        } else {
            CLASSES.stream()
                    .filter(classes::contains)
                    .forEach(name -> words.add(name.equals("Options") ? optionsText() : name));
        }
        if (nonfatalOverride || nonfatalUnknown) {
            words.add("Nonfatal=" + (!nonfatalUnknown ? "Override" : nonfatalOverride ? "All" : "Unknown"));
        }
        return words.toString();
    }

    private String optionsText() {
        if (options == null || options.equals(USUAL_OPTIONS)) {
            return "Options";
        }
        return "Options=" + (options.isEmpty() ? "none" : String.join(",", new TreeSet<>(options)));
    }

    private AllowOverride and(String word) {
        String[] nameAndValue = word.split("=", 2);
        String name = nameAndValue[0];
        String value = nameAndValue.length == 2 ? Octets.lower(nameAndValue[1]) : null;
        return switch (Octets.lower(name)) {
            case "none" -> NONE;
            case "all" -> new AllowOverride(ALL.classes, options, false, false);
            case "nonfatal" -> andNonfatal(value);
            case "options" -> andClass(name, value == null ? USUAL_OPTIONS : options(value));
            default -> andClass(name, options);
        };
    }

    private AllowOverride andClass(String name, @Nullable Set<String> allowedOptions) {
        Set<String> more = new HashSet<>(classes);
        more.add(CLASSES.stream()
                .filter(name::equalsIgnoreCase)
                .findAny()
                .orElseThrow(() -> new InvalidValueException(
                        "'" + name + "' is not one of All, None, Nonfatal=, " + String.join(", ", CLASSES))));
        return new AllowOverride(Set.copyOf(more), allowedOptions, nonfatalOverride, nonfatalUnknown);
    }

    private AllowOverride andNonfatal(@Nullable String kind) {
        if (kind == null) {
            throw new InvalidValueException("Nonfatal needs =Override, =Unknown or =All");
        }
        boolean all = kind.equals("all");
        return new AllowOverride(
                classes,
                options,
                nonfatalOverride || all || kind.equals("override"),
                nonfatalUnknown || all || kind.equals("unknown"));
    }

    private static Set<String> options(String list) {
        Set<String> options = new HashSet<>();
        for (String option : list.split(",", -1)) {
            options.addAll(
                    switch (option) {
                        case "", "none" -> Set.<String>of();
                        case "all" -> USUAL_OPTIONS;
                        case "includes" -> Set.of("includes", "includesnoexec");
                        case "runscripts" -> Set.of("multiviews", "execcgi");
                        case "indexes",
                                "includesnoexec",
                                "followsymlinks",
                                "symlinksifownermatch",
                                "execcgi",
                                "multiviews" -> Set.of(option);
                        default -> throw new InvalidValueException("'" + option + "' after Options= is no option");
                    });
        }
        return Set.copyOf(options);
    }
}
