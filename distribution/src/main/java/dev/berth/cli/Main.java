package dev.berth.cli;

import dev.berth.config.model.Dialect;
import dev.berth.server.StartException;
import java.io.IOException;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The command line. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(execute(Invocation.ofThisProcess(), arguments));
    }

    /** Runs one command, and gives its exit status. */
    public static int execute(Invocation invocation, String... arguments) {
        BerthCommand command = switch (arguments[0]) {
            case "run" -> new RunCommand();
            case "translate" -> new TranslateCommand();
            default -> new CheckCommand();
        };
        try {
            new CommandLine(command)
                    .registerConverter(Dialect.class, Dialect::parse)
                    .parseArgs(Arrays.copyOfRange(arguments, 1, arguments.length));
            return command.run(invocation);
        } catch (ParameterException | IOException | StartException | InterruptedException failure) {
            invocation.err().println(failure.getMessage());
            return ExitStatus.FAILED;
        } finally {
            invocation.out().flush();
        }
    }
}
