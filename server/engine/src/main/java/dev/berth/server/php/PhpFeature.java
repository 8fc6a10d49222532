package dev.berth.server.php;

import dev.berth.config.files.HandlerNames;
import dev.berth.config.files.MediaSettings;
import dev.berth.config.model.Block;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.php.PhpSettings;
import dev.berth.server.core.gateway.CgiVariables;
import dev.berth.server.core.gateway.Scripts;
import dev.berth.server.core.request.Blocks;
import dev.berth.server.core.request.HandlerChoice;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.worker.Job;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** mod_php. */
public final class PhpFeature implements Feature {
    private static final String MODULE = "php";
    /** What mod_php's usual set-up runs. */
    private static final Pattern SCRIPT = Pattern.compile("(?i)\\.ph(p[3-8s]?|tml|ar)$");

    private final Launch launch;

    public PhpFeature(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void register(Hooks hooks) {
        hooks.review(PhpFeature::guard, PhpSettings.GUARD);
        List<Origin> users = hooks.sites().thatSet(List.of(PhpSettings.ENABLED)).stream()
                .map(VirtualHost::ownSettings)
                .filter(own -> own.get(PhpSettings.ENABLED))
                .map(own -> own.origin(PhpSettings.ENABLED))
                .toList();
        if (users.isEmpty()) {
            return;
        }
        Settings main = hooks.sites().main().settings();
        String version = main.find(PhpSettings.VERSION);
        Installation php = Installation.find(version).orElse(null);
        if (php == null) {
            String reason = "PHP files answer 503 until php-fpm is there to run them; install the package php"
                    + Objects.requireNonNullElse(version, "") + "-fpm";
            users.forEach(origin -> hooks.findings().blocked(new Block("mod_php", reason, origin)));
            hooks.step(
                    Phase.HANDLER,
                    lookup -> isPhp(lookup)
                            ? Blocks.refuse(
                                    lookup,
                                    new Block(
                                            "mod_php", reason, lookup.settings().origin(PhpSettings.ENABLED)))
                            : Outcome.NEXT,
                    PhpSettings.ENABLED);
            return;
        }
        if (version != null && !version.equals(php.version())) {
            hooks.findings()
                    .warning(
                            main.origin(PhpSettings.VERSION),
                            "PHP files are run by " + php.program() + "; for PHP " + version
                                    + ", install the package php" + version + "-fpm");
        }
        hooks.step(Phase.HANDLER, lookup -> isPhp(lookup) ? choose(lookup, php) : Outcome.NEXT, PhpSettings.ENABLED);
    }

    private static boolean isPhp(Lookup lookup) {
        Settings settings = lookup.settings();
        String handler = HandlerChoice.nameOf(lookup);
        return PhpSettings.HANDLERS.contains(handler)
                && settings.get(PhpSettings.ENABLED)
                // A fragment's PHP files have the type without any line, and "SetHandler None" is to keep uploads from
                // running.
                && (lookup.route().handler != null || !settings.has(MediaSettings.HANDLER))
                // An Action for the handler is how a site chose php-cgi.
                && !settings.get(MediaSettings.ACTIONS).containsKey(handler);
    }

    private Outcome choose(Lookup lookup, Installation php) {
        Settings settings = lookup.settings();
        String file = Objects.requireNonNull(lookup.route().filename);
        Setting<Map<String, String>> switching =
                settings.get(PhpSettings.ADMIN_VALUES).containsKey("engine")
                        ? PhpSettings.ADMIN_VALUES
                        : PhpSettings.VALUES;
        String engine = settings.get(switching).get("engine");
        Outcome outcome = Scripts.checkFile(lookup, MODULE);
        outcome = outcome.isFinal() ? outcome : Scripts.checkServersAccount(lookup, launch);
        if (outcome.isFinal()) {
            return outcome;
        }
        if (engine != null && !engine.matches("(?i)on|yes|true|0*[1-9]\\d*")) {
            return lookup.refuse(
                    403,
                    MODULE,
                    settings.origin(switching),
                    "the PHP engine is off here, and the source of " + file + " is not sent");
        }
        if (HandlerChoice.nameOf(lookup).equals(PhpSettings.SOURCE_HANDLER)) {
            return lookup.refuse(403, MODULE, Origin.DEFAULT, "Berth does not show the source of " + file);
        }
        if (file.contains("?")) {
            return lookup.refuse(
                    403,
                    MODULE,
                    Origin.DEFAULT,
                    "php-fpm would cut the name at its question mark, and run another file: " + file);
        }
        PhpPool pool = new PhpPool(
                php,
                settings.find(PhpSettings.INI),
                settings.get(PhpSettings.VALUES),
                settings.get(PhpSettings.ADMIN_VALUES));
        return new Job(pool, PhpManner.INSTANCE, file, variables(lookup, file), 0);
    }

    private static Map<String, String> variables(Lookup lookup, String file) {
        Map<String, String> variables = CgiVariables.ofFile(lookup);
        // php-fpm would take these for settings, and SetEnv in any .htaccess can make them.
        variables.remove("PHP_VALUE");
        variables.remove("PHP_ADMIN_VALUE");
        // Without this prefix, which it strips, php-fpm takes a rewritten request for an Action's and runs
        // PATH_TRANSLATED.
        variables.put("SCRIPT_FILENAME", "proxy:fcgi://localhost" + file);
        CgiVariables.passHeader(lookup, "Authorization", variables);
        return variables;
    }

    /** Keeps the source of a PHP file from being sent where mod_php used to run it. */
    private static Target guard(Lookup lookup, Target target) {
        return target instanceof Target.File file
                        && lookup.settings().get(PhpSettings.GUARD)
                        && SCRIPT.matcher(file.path()).find()
                ? lookup.refuse(
                        503,
                        MODULE,
                        lookup.settings().origin(PhpSettings.GUARD),
                        file.path() + " is withheld: " + HandlerNames.remedy(PhpSettings.HANDLER))
                : target;
    }
}
