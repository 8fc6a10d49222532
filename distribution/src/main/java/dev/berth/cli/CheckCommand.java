package dev.berth.cli;

import dev.berth.config.LoadOptions;
import dev.berth.config.Translation;
import dev.berth.config.Translator;
import dev.berth.config.directive.Findings;
import dev.berth.server.BerthServer;
import dev.berth.server.Launch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "check", description = "Validates all that run would, binding nothing.")
final class CheckCommand implements BerthCommand {
    @Mixin
    private SourceOptions source = new SourceOptions();

    @Override
    public int run(Invocation invocation) {
        LoadOptions options = source.resolve(invocation);
        Translation translation = Translator.load(options);
        Findings findings = new Findings();
        translation.findings().forEach(findings::add);
        if (!findings.hasErrors()) {
            BerthServer.check(translation.configuration(), new Launch(options.base(), 0, options.ignored()), findings);
        }
        invocation.report(findings.all());
        return findings.hasErrors() ? ExitStatus.FAILED : ExitStatus.OK;
    }
}
