package dev.berth.cli;

import dev.berth.cli.command.BerthCommand;
import dev.berth.cli.command.ExitStatus;
import dev.berth.cli.command.Failures;
import dev.berth.cli.command.Invocation;
import dev.berth.cli.command.Version;
import dev.berth.cli.run.RunCommand;
import dev.berth.config.text.Nearest;
import dev.berth.server.ground.service.StartException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line: finds the command, parses its options, and turns a failure into a message and an exit status. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // No option has these types, and loading their converters is a good part of a short command's time.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        System.exit(execute(Invocation.ofThisProcess(), arguments));
    }

    /** Runs one command, and gives its exit status. */
    public static int execute(Invocation invocation, String... arguments) {
        int status = dispatch(invocation, HttpdFlags.toCommand(List.of(arguments)));
        if (invocation.out().checkError() && status == ExitStatus.OK) {
            invocation.error("cannot write to standard output");
            status = ExitStatus.FAILED;
        }
        invocation.err().flush();
        return status;
    }

    private static int dispatch(Invocation invocation, List<String> words) {
        if (words.isEmpty()) {
            Help.overview(invocation.err());
            return ExitStatus.USAGE;
        }
        String first = words.get(0);
        List<String> rest = words.subList(1, words.size());
        return switch (first) {
            case "--version", "-v", "-V" -> {
                invocation.out().println(Version.text());
                yield ExitStatus.OK;
            }
            case "--help", "-h", "help" -> {
                if (!rest.isEmpty()) {
                    yield execute(invocation, rest.get(0), List.of("--help"));
                }
                Help.overview(invocation.out());
                yield ExitStatus.OK;
            }
            default -> execute(invocation, first, rest);
        };
    }

    private static int execute(Invocation invocation, String word, List<String> options) {
        Optional<Verb> verb = Verb.named(word);
        if (verb.isEmpty()) {
            String problem = word.startsWith("-")
                    ? "a command must come before '" + word + "', as in 'berth run -f FILE'"
                    : "there is no command '" + word + "'" + Nearest.hint(word, Verb.words());
            return wrongUsage(invocation, problem, "berth");
        }
        Optional<BerthCommand> plain = verb.get() == Verb.RUN ? RunCommand.ofPlainLine(options) : Optional.empty();
        if (plain.isPresent()) {
            return run(plain.get(), invocation);
        }
        CommandLine parser = verb.get().parser();
        try {
            if (parser.parseArgs(options.toArray(String[]::new)).isUsageHelpRequested()) {
                parser.usage(invocation.out());
                return ExitStatus.OK;
            }
            return run(parser.getCommand(), invocation);
        } catch (ParameterException wrong) {
            return wrongUsage(invocation, wrong.getMessage() + hint(wrong), parser.getCommandName());
        }
    }

    private static int run(BerthCommand command, Invocation invocation) {
        try {
            return command.run(invocation);
        } catch (StartException refused) {
            invocation.report(refused.findings(), true);
        } catch (IOException failure) {
            invocation.error(Failures.describe(failure));
        } catch (UncheckedIOException failure) {
            invocation.error(Failures.describe(Objects.requireNonNull(failure.getCause())));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            invocation.error("interrupted");
        } catch (OutOfMemoryError full) {
            invocation.error("out of memory; give Java more, as in JAVA_OPTS=-Xmx2g");
        }
        return ExitStatus.FAILED;
    }

    private static String hint(ParameterException wrong) {
        if (!(wrong instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return "";
        }
        Set<String> known = wrong.getCommandLine().getCommandSpec().optionsMap().keySet();
        String word = unmatched.getUnmatched().get(0);
        if (word.startsWith("--")) {
            return Nearest.hint(word, known);
        }
        return !word.startsWith("-") && known.contains("-D") ? "; name a configuration with -f FILE" : "";
    }

    private static int wrongUsage(Invocation invocation, String problem, String command) {
        invocation.error(problem);
        invocation.err().println("Try '" + command + " --help'.");
        return ExitStatus.USAGE;
    }
}
