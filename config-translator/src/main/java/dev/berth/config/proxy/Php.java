package dev.berth.config.proxy;

import dev.berth.config.directive.Line;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.files.HandlerNames;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** mod_php, which Berth lacks. Where a configuration counts on it, PHP files are withheld and all else is served. */
public final class Php {
    public static final String REMEDY = "PHP files alone answer 503. " + HandlerNames.remedy("php");

    private static final Pattern SCRIPT = Pattern.compile("(?i)\\.ph(p[3-8s]?|tml|ar)$");

    private Php() {}

    /** Whether a file is one that mod_php's usual set-up runs. */
    public static boolean isScript(String filename) {
        return SCRIPT.matcher(filename).find();
    }

    /** Whether LoadModule means mod_php by this name. */
    public static boolean isModule(String name) {
        return name.matches("php\\d?_module");
    }

    /** For the LoadModule line that loads it. */
    public static void loaded(Line line) {
        guard(line, REMEDY);
    }

    static List<Row> rows() {
        return Stream.of("php_value", "php_flag", "php_admin_value", "php_admin_flag", "PHPIniDir")
                .map(name -> Row.directive(name, 1, 2, name.startsWith("php_") ? "NAME VALUE" : "FOLDER", Php::setting)
                        .usually(Verdict.BLOCKED, "For PHP files alone, until they are handed to php-fpm."))
                .toList();
    }

    private static void setting(Line line) {
        String advice = line.arg(0).equalsIgnoreCase("engine")
                ? "where the engine was off, deny PHP files, since php-fpm would run them"
                : "move this setting to php-fpm's pool or to .user.ini";
        if (line.place() == Place.HTACCESS) {
            // A blocked line would take the folder's other files down too.
            line.set(ProxySettings.MOD_PHP, true);
            line.unsupported("mod_php is not available; " + advice);
        } else {
            guard(line, REMEDY + "; " + advice);
        }
    }

    private static void guard(Line line, String reason) {
        if (line.blockElsewhere(reason).isPresent()) {
            line.server().set(ProxySettings.MOD_PHP, true, line.origin());
        }
    }
}
