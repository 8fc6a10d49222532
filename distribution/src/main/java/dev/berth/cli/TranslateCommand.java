package dev.berth.cli;

import dev.berth.config.Translation;
import dev.berth.config.Translator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "translate", description = "Writes an httpd configuration as YAML.")
final class TranslateCommand implements BerthCommand {
    @Mixin
    private SourceOptions source = new SourceOptions();

    @Option(names = "-o", paramLabel = "FILE", description = "Where to write. Default: standard output.")
    private @Nullable Path output;

    @Override
    public int run(Invocation invocation) throws IOException {
        Translation translation = Translator.load(source.resolve(invocation));
        invocation.report(translation.findings());
        if (translation.hasErrors()) {
            return ExitStatus.FAILED;
        }
        String yaml = yaml(translation);
        if (output == null) {
            invocation.out().print(yaml);
        } else {
            Files.writeString(output, yaml);
        }
        return ExitStatus.OK;
    }

    // SEAM
    private static String yaml(Translation translation) {
        throw new UnsupportedOperationException("no YAML writer yet");
    }
}
