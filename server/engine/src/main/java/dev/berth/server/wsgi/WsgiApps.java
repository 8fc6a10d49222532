package dev.berth.server.wsgi;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.directive.Findings;
import dev.berth.config.files.HandlerNames;
import dev.berth.config.model.Block;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.config.wsgi.WsgiSettings;
import dev.berth.server.core.gateway.CgiVariables;
import dev.berth.server.core.gateway.Scripts;
import dev.berth.server.core.request.Blocks;
import dev.berth.server.core.request.HandlerChoice;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.worker.Job;
import dev.berth.server.ground.disk.Disk;
import dev.berth.server.ground.disk.FileInfo;
import dev.berth.server.ground.process.Command;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.Sites;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the application for a request, in one configuration. */
final class WsgiApps {
    private static final String MODULE = WsgiFeature.MODULE;
    private static final Pattern VARIABLE = Pattern.compile("%\\{ENV:(.+)}");
    private static final Pattern PYTHON_NAME = Pattern.compile("[A-Za-z_]\\w*");
    private static final String MISSING =
            "Python applications answer 503 until uwsgi is there to run them; install the package uwsgi-plugin-python3";

    private final Launch launch;
    private final Map<String, Group> groups;
    private final List<WsgiSettings.Preload> preloads;
    private final @Nullable String uwsgi = Command.find("uwsgi_python3").orElse(null);

    WsgiApps(Sites sites, Launch launch, Findings findings) {
        this.launch = launch;
        this.groups = Group.allOf(sites, launch, findings);
        this.preloads = sites.thatSet(List.of(WsgiSettings.PRELOADS)).stream()
                .flatMap(site -> site.ownSettings().get(WsgiSettings.PRELOADS).stream())
                .toList();
        if (uwsgi == null) {
            sites.thatSet(List.of(WsgiSettings.MOUNTS)).stream()
                    .flatMap(site -> site.ownSettings().get(WsgiSettings.MOUNTS).stream())
                    .forEach(mount -> findings.blocked(new Block("WSGIScriptAlias", MISSING, mount.origin())));
        }
    }

    Outcome choose(Lookup lookup) {
        String handler = HandlerChoice.nameOf(lookup);
        if (!handler.equals(HandlerNames.WSGI) && !handler.equals(HandlerNames.WSGI_TYPE)) {
            return Outcome.NEXT;
        }
        Outcome outcome = Scripts.checkAllowed(lookup, MODULE);
        outcome = outcome.isFinal() ? outcome : Scripts.checkFile(lookup, MODULE);
        if (outcome.isFinal()) {
            return outcome;
        }
        Settings settings = lookup.settings();
        if (lookup.header("Transfer-Encoding") != null && !settings.get(WsgiSettings.CHUNKED)) {
            return lookup.refuse(
                    411, MODULE, settings.origin(WsgiSettings.CHUNKED), "a chunked body needs WSGIChunkedRequest On");
        }
        String name = named(lookup, WsgiMounts.GROUP, WsgiSettings.GROUP);
        Group group = groups.get(name);
        List<String> allowed = settings.get(WsgiSettings.ALLOWED_GROUPS);
        if (group == null
                || !group.isOpenTo(lookup.site())
                || !(allowed.isEmpty() || allowed.contains(name))
                || (name.equals(WsgiSettings.EMBEDDED) && settings.get(WsgiSettings.DAEMONS_ONLY))) {
            return lookup.refuse(
                    500,
                    MODULE,
                    settings.origin(WsgiSettings.GROUP),
                    "there is no process group " + name + " that " + lookup.route().filename + " may use");
        }
        outcome = name.equals(WsgiSettings.EMBEDDED) ? Scripts.checkServersAccount(lookup, launch) : outcome;
        return outcome.isFinal() ? outcome : job(lookup, group);
    }

    /** The mount's application, if the configuration asks for it to be loaded ahead of any request. */
    Optional<WsgiApp> preloaded(WsgiSettings.Mount mount, Settings site, Disk disk) {
        Group group = groups.get(Objects.requireNonNullElse(mount.group(), site.get(WsgiSettings.GROUP)));
        return uwsgi != null
                        && group != null
                        && group.block() == null
                        && disk.stat(mount.to()).isFile()
                        && preloads.contains(new WsgiSettings.Preload(mount.to(), group.name()))
                ? Optional.of(app(
                        uwsgi,
                        group,
                        mount.to(),
                        Objects.requireNonNullElse(mount.callable(), site.get(WsgiSettings.CALLABLE)),
                        site,
                        disk.stat(mount.to())))
                : Optional.empty();
    }

    private Outcome job(Lookup lookup, Group group) {
        Settings settings = lookup.settings();
        String script = Objects.requireNonNull(lookup.route().filename);
        String callable = named(lookup, WsgiMounts.CALLABLE, WsgiSettings.CALLABLE);
        if (uwsgi == null || group.block() != null) {
            return Blocks.refuse(
                    lookup,
                    Objects.requireNonNullElse(
                            group.block(),
                            new Block("WSGIScriptAlias", MISSING, settings.origin(WsgiSettings.MOUNTS))));
        }
        // uwsgi expands $(...), %(...) and @(...) in its options.
        if (!PYTHON_NAME.matcher(callable).matches()
                || Stream.of("$(", "%(", "@(").anyMatch(script::contains)) {
            return lookup.refuse(
                    404,
                    MODULE,
                    settings.origin(WsgiSettings.CALLABLE),
                    "'" + callable + "' in " + script + " cannot be an application");
        }
        long silence = Objects.requireNonNullElse(
                group.daemon().socketTimeout(), (long) settings.get(ConnectionSettings.TIMEOUT));
        return new Job(
                app(uwsgi, group, script, callable, settings, lookup.route().fileInfo),
                WsgiManner.INSTANCE,
                script,
                variables(lookup, group, callable),
                silence);
    }

    private WsgiApp app(String program, Group group, String script, String callable, Settings settings, FileInfo file) {
        List<String> others = preloads.stream()
                .filter(preload -> preload.group().equals(group.name())
                        && !preload.script().equals(script))
                .map(WsgiSettings.Preload::script)
                .distinct()
                .toList();
        return new WsgiApp(
                program,
                group,
                script,
                callable,
                others,
                settings.get(WsgiSettings.RELOADING) ? file.modifiedMicros() : 0);
    }

    private static Map<String, String> variables(Lookup lookup, Group group, String callable) {
        Map<String, String> variables = CgiVariables.ofFile(lookup);
        // uwsgi takes orders by such names, and SetEnv in any .htaccess can make them.
        variables.keySet().removeIf(name -> Octets.upper(name).startsWith("UWSGI_"));
        // Or uwsgi would believe any client's X-Forwarded-Proto.
        variables.put("UWSGI_SCHEME", variables.getOrDefault("HTTPS", "").matches("(?i)on|1") ? "https" : "http");
        variables.putIfAbsent("PATH_INFO", "");
        variables.remove("PATH");
        variables.put(WsgiMounts.GROUP, group.name().equals(WsgiSettings.EMBEDDED) ? "" : group.name());
        variables.put(WsgiMounts.CALLABLE, callable);
        String passes = lookup.notes().get(WsgiMounts.PASS_AUTHORIZATION);
        if (passes != null ? Boolean.parseBoolean(passes) : lookup.settings().get(WsgiSettings.PASS_AUTHORIZATION)) {
            CgiVariables.passHeader(lookup, "Authorization", variables);
        }
        if (lookup.request().method.equals("HEAD") && lookup.settings().get(WsgiSettings.HEAD_AS_GET)) {
            variables.put("REQUEST_METHOD", "GET");
        }
        return variables;
    }

    /** What the mount says, or else the sections; either may name a variable. */
    private static String named(Lookup lookup, String note, Setting<String> setting) {
        String name = lookup.notes().getOrDefault(note, lookup.settings().get(setting));
        Matcher variable = VARIABLE.matcher(name);
        return variable.matches() ? lookup.env().getOrDefault(variable.group(1), Settings.EMPTY.get(setting)) : name;
    }
}
