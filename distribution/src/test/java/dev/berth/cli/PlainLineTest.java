package dev.berth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.cli.command.Invocation;
import dev.berth.cli.command.SourceOptions;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class PlainLineTest {
    @ParameterizedTest
    @ValueSource(strings = {"", "-f a.conf", "--base b", "--base /b -f ../a.conf", "-f a -f b", "-f @a", "-f a=b"})
    void readsAsPicocliDoes(String line) {
        SourceOptions parsed = new SourceOptions();
        new CommandLine(parsed)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .parseArgs(words(line).toArray(String[]::new));
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Invocation invocation = new Invocation(nowhere, nowhere, Map.of(), Path.of("home"));

        assertEquals(
                parsed.resolve(invocation),
                SourceOptions.ofPlainLine(words(line)).orElseThrow().resolve(invocation));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-f", "-f --base", "--base=b", "-f a -D X", "-f a --help", "a.conf", "-f a\0b"})
    void leavesAllElseToPicocli(String line) {
        assertTrue(SourceOptions.ofPlainLine(words(line)).isEmpty());
    }

    private static List<String> words(String line) {
        return line.isEmpty() ? List.of() : List.of(line.split(" "));
    }
}
