package dev.berth.cli;

import dev.berth.config.LoadOptions;
import dev.berth.config.Translation;
import dev.berth.config.Translator;
import dev.berth.config.directive.Findings;
import dev.berth.server.BerthServer;
import dev.berth.server.Launch;
import dev.berth.server.StartException;
import java.io.IOException;
import java.nio.file.Files;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Serves in the foreground until SIGTERM or Ctrl-C.")
final class RunCommand implements BerthCommand {
    @Mixin
    private SourceOptions source = new SourceOptions();

    @Option(names = "--port-offset", paramLabel = "N", description = "Adds N to each port.")
    private int portOffset;

    @Override
    public int run(Invocation invocation) throws IOException, StartException, InterruptedException {
        LoadOptions options = source.resolve(invocation);
        Translation translation = Translator.load(options);
        invocation.report(translation.findings());
        if (translation.hasErrors()) {
            return ExitStatus.FAILED;
        }
        Files.createDirectories(options.base());
        Findings findings = new Findings();
        BerthServer server = BerthServer.start(
                translation.configuration(), new Launch(options.base(), portOffset, options.ignored()), findings);
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        invocation.report(findings.all());
        invocation.out().println("Berth is ready.");
        server.join();
        return ExitStatus.OK;
    }
}
