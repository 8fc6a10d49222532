package dev.berth.server.fcgid;

import dev.berth.config.directive.Findings;
import dev.berth.config.fcgid.FcgidSettings;
import dev.berth.config.files.HandlerNames;
import dev.berth.config.model.Block;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.section.SectionSettings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.gateway.CgiVariables;
import dev.berth.server.core.gateway.Scripts;
import dev.berth.server.core.request.Blocks;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.Phase;
import dev.berth.server.core.worker.Job;
import dev.berth.server.core.worker.Limits;
import dev.berth.server.ground.service.Launch;
import dev.berth.server.ground.vhost.Sites;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** mod_fcgid. */
public final class FcgidFeature implements Feature {
    static final String MODULE = "fcgid";
    /** How long mod_fcgid lets a request wait for a process. */
    private static final long QUEUE_SECONDS = 64;

    private final Launch launch;

    public FcgidFeature(Launch launch) {
        this.launch = launch;
    }

    @Override
    public void register(Hooks hooks) {
        if (HandlerNames.isAvailable(HandlerNames.FCGID, hooks.sites().configuration())) {
            hooks.step(Phase.HANDLER, this::choose);
        }
    }

    @Override
    public void check(Sites sites, Findings findings) {
        if (FcgidSettings.WRAPPERS.isEverSet()) {
            sites.all().forEach(site -> checkWrappers(site.ownSettings(), findings));
        }
    }

    private static void checkWrappers(Settings scope, Findings findings) {
        for (FcgidSettings.Wrapper wrapper : scope.get(FcgidSettings.WRAPPERS).values()) {
            if (!Files.exists(Octets.toPath(wrapper.command().get(0)))) {
                findings.blocked(missing(wrapper));
            }
        }
        Stream.of(SectionSettings.DIRECTORIES, SectionSettings.FILES, SectionSettings.LOCATIONS)
                .flatMap(kind -> scope.get(kind).stream())
                .forEach(section -> checkWrappers(section.settings(), findings));
    }

    private static Block missing(FcgidSettings.Wrapper wrapper) {
        String program = wrapper.command().get(0);
        return new Block(
                "FcgidWrapper",
                "its files answer 503, since " + program + " does not exist"
                        + (program.contains("php-cgi") ? "; install the package php-cgi" : ""),
                wrapper.origin());
    }

    private Outcome choose(Lookup lookup) {
        if (!HandlerNames.FCGID.equals(lookup.route().handler)) {
            return Outcome.NEXT;
        }
        String file = Objects.requireNonNull(lookup.route().filename);
        FcgidSettings.Wrapper wrapper = wrapperOf(file, lookup.settings());
        Outcome outcome = Scripts.checkAllowed(lookup, MODULE);
        outcome = outcome.isFinal() || (wrapper != null && wrapper.virtual())
                ? outcome
                : Scripts.checkFile(lookup, MODULE);
        outcome = outcome.isFinal() ? outcome : Scripts.checkAccount(lookup, launch);
        if (outcome.isFinal()) {
            return outcome;
        }
        if (wrapper != null && !lookup.disk().stat(wrapper.command().get(0)).exists()) {
            return Blocks.refuse(lookup, missing(wrapper));
        }
        return job(lookup, file, wrapper == null ? List.of(file) : wrapper.command());
    }

    private static FcgidSettings.@Nullable Wrapper wrapperOf(String file, Settings settings) {
        Map<String, FcgidSettings.Wrapper> wrappers = settings.get(FcgidSettings.WRAPPERS);
        return wrappers.getOrDefault(
                file.substring(Math.max(0, file.lastIndexOf('.'))), wrappers.get(FcgidSettings.ANY));
    }

    private static Job job(Lookup lookup, String file, List<String> command) {
        Settings settings = lookup.settings();
        FcgidSettings.Program own = settings.get(FcgidSettings.PROGRAMS)
                .getOrDefault(command.get(0), new FcgidSettings.Program(Map.of(), Map.of()));
        ToLongFunction<Setting<Long>> limit =
                setting -> own.limits().getOrDefault(FcgidSettings.keyOf(setting), settings.get(setting));
        Limits limits = new Limits(
                Math.max(1, settings.get(FcgidSettings.ALL_PROCESSES)),
                limit.applyAsLong(FcgidSettings.MOST_PROCESSES),
                limit.applyAsLong(FcgidSettings.LEAST_PROCESSES),
                1,
                QUEUE_SECONDS,
                limit.applyAsLong(FcgidSettings.MOST_REQUESTS),
                limit.applyAsLong(FcgidSettings.IDLE_TIMEOUT),
                limit.applyAsLong(FcgidSettings.LIFETIME),
                settings.get(FcgidSettings.BUSY_TIMEOUT));
        FcgidProgram program = new FcgidProgram(
                command,
                lookup.site().name(),
                Setting.overlay(settings.get(FcgidSettings.ENVIRONMENT), own.environment()),
                limits);
        return new Job(
                program,
                FcgidManner.INSTANCE,
                file,
                variables(lookup, file),
                limit.applyAsLong(FcgidSettings.IO_TIMEOUT));
    }

    private static Map<String, String> variables(Lookup lookup, String file) {
        Map<String, String> variables = lookup.env();
        variables.putAll(CgiVariables.ofFile(lookup));
        Stream.of("HTTP_KEEP_ALIVE", "HTTP_TE", "HTTP_TRAILER", "HTTP_UPGRADE").forEach(variables::remove);
        variables.put("HTTP_CONNECTION", "close");
        variables.putIfAbsent("CONTENT_LENGTH", "0");
        for (String header : lookup.settings().get(FcgidSettings.PASSED_HEADERS)) {
            CgiVariables.passHeader(lookup, header, variables);
            variables.compute(header, (name, set) -> lookup.header(header) == null ? set : lookup.header(header));
        }
        if (lookup.settings().get(FcgidSettings.FIX_PATH_INFO)
                && !lookup.route().pathInfo.isEmpty()) {
            variables.put("PATH_TRANSLATED", file + lookup.route().pathInfo);
        }
        return variables;
    }
}
