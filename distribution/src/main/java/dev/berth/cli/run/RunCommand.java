package dev.berth.cli.run;

import dev.berth.cli.command.BerthCommand;
import dev.berth.cli.command.Failures;
import dev.berth.cli.command.Invocation;
import dev.berth.cli.command.LaunchOptions;
import dev.berth.cli.command.SourceOptions;
import dev.berth.cli.control.RunLine;
import dev.berth.config.load.LoadOptions;
import dev.berth.server.ground.service.StartException;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        description = {
            "Serves in the foreground until SIGTERM or Ctrl-C.",
            "With no -f, serves conf/httpd.conf of the base. SIGHUP reloads."
        })
public final class RunCommand implements BerthCommand {
    @Mixin
    private SourceOptions source = new SourceOptions();

    @Mixin
    private LaunchOptions launch = new LaunchOptions();

    /** Given by "berth restart" alone. */
    @Option(names = RunLine.TAKE_OVER, hidden = true)
    private boolean takesOver;

    @Spec
    private @Nullable CommandSpec spec;

    private List<String> plainLine = List.of();

    /** See {@link SourceOptions#ofPlainLine}. */
    public static Optional<BerthCommand> ofPlainLine(List<String> words) {
        return SourceOptions.ofPlainLine(words).map(source -> {
            RunCommand command = new RunCommand();
            command.source = source;
            command.plainLine = words;
            return command;
        });
    }

    @Override
    public int run(Invocation invocation) throws IOException, StartException, InterruptedException {
        LoadOptions options = source.resolve(invocation);
        try {
            Files.createDirectories(options.base());
        } catch (IOException failure) {
            throw new IOException(
                    "cannot make the base " + options.base() + ": " + Failures.reason(failure)
                            + "; name another with --base",
                    failure);
        }
        return new Supervisor(invocation, options, launch.resolve(options), words(options), source.wantsNotices())
                .run(takesOver);
    }

    /** The base is named, since a successor from another distribution would have another by default. */
    private List<String> words(LoadOptions options) {
        List<String> words = new ArrayList<>(
                spec == null ? plainLine : spec.commandLine().getParseResult().originalArgs());
        words.remove(RunLine.TAKE_OVER);
        if (!takesOver) {
            words.addAll(List.of("--base", options.base().toAbsolutePath().toString()));
        }
        return words;
    }
}
