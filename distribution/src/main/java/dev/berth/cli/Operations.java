package dev.berth.cli;

import dev.berth.config.LoadOptions;
import dev.berth.config.Translation;
import dev.berth.config.Translator;
import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Findings;
import dev.berth.server.BerthServer;
import dev.berth.server.Launch;
import dev.berth.server.StartException;
import dev.berth.server.control.ControlReply;
import dev.berth.server.control.ControlRequest;
import dev.berth.server.vhost.Sites;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** What commands and signals can have a serving Berth do. */
final class Operations {
    private final BerthServer server;
    private final LoadOptions options;
    private final Launch launch;
    private final Instant startedAt = Instant.now();
    private volatile String lastReload = "none";

    Operations(BerthServer server, LoadOptions options, Launch launch) {
        this.server = server;
        this.options = options;
        this.launch = launch;
    }

    ControlReply carryOut(ControlRequest request) throws IOException {
        return switch (request.verb()) {
            case "status" -> status();
            case "reload" -> reload();
            case "reopen-logs" -> reopenLogs();
            default ->
                throw new IOException("the running " + Help.version() + " cannot " + request.verb()
                        + "; restart it with this release");
        };
    }

    /** One at a time, reading included, so that the file as last saved is what ends up serving. */
    private synchronized ControlReply reload() {
        Translation translation = Translator.load(options);
        Findings findings = new Findings();
        translation.findings().forEach(findings::add);
        if (!findings.hasErrors()) {
            try {
                server.reload(translation.configuration(), findings);
            } catch (StartException refused) {
                refused.findings().forEach(findings::add);
            }
        }
        List<String> said =
                new ArrayList<>(findings.all().stream().map(Finding::toString).toList());
        if (findings.hasErrors()) {
            lastReload = "refused at " + shown(Instant.now());
            said.add(Phrases.error("nothing was changed, and the old configuration goes on serving"));
            return new ControlReply(false, List.of(), said);
        }
        lastReload = shown(Instant.now());
        return new ControlReply(true, List.of("Reloaded: " + Phrases.size(translation.configuration()) + "."), said);
    }

    private synchronized ControlReply reopenLogs() {
        try {
            server.logs().apply(server.sites());
            return ControlReply.done("Reopened the logs.");
        } catch (StartException refused) {
            return new ControlReply(
                    false,
                    List.of(),
                    refused.findings().stream().map(Finding::toString).toList());
        }
    }

    private ControlReply status() {
        Sites sites = server.sites();
        List<String> lines = new ArrayList<>();
        lines.add(Help.version() + " is running: " + Phrases.size(sites.configuration()) + ".");
        lines.add("Process        " + ProcessHandle.current().pid());
        lines.add("Base           " + launch.base());
        lines.add("Configuration  " + options.file().toAbsolutePath());
        lines.add("Started        " + shown(startedAt));
        lines.add("Last reload    " + lastReload);
        lines.add("Sites");
        lines.addAll(SiteUrls.lines(sites, launch));
        return new ControlReply(true, lines, List.of());
    }

    private static String shown(Instant moment) {
        return moment.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
