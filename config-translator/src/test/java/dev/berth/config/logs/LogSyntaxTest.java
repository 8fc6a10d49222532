package dev.berth.config.logs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Textual;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class LogSyntaxTest {
    @Test
    void aModuleLevelAddsToTheOuterScopeButAGeneralOneStartsAfresh() {
        Settings outer = levels("error mod_rewrite.c:trace3");
        Settings added = outer.merge(levels("ssl_module:info"));
        assertTrue(LogLevels.wants(added, "rewrite", Severity.TRACE3));
        assertFalse(LogLevels.wants(added, "rewrite", Severity.TRACE4));
        assertTrue(LogLevels.wants(added, "ssl", Severity.INFO));
        assertFalse(LogLevels.wants(added, "core", Severity.WARN));
        assertFalse(LogLevels.wants(outer.merge(levels("info")), "rewrite", Severity.TRACE3));
    }

    @Test
    void noLevelSilencesANotice() {
        assertTrue(LogLevels.wants(levels("emerg"), "core", Severity.NOTICE));
    }

    @Test
    void aProgramsArgumentsAreSplitWithoutAShell() {
        assertEquals(
                List.of("bin/rotate", "a b", "c d", "$HOME;", "86400"),
                Destination.parse("| bin/rotate  'a b' c\\ d $HOME; \"86400\"").command());
        assertEquals(
                List.of("/bin/sh", "-c", "a | b"), Destination.parse("|$a | b").command());
    }

    @Property(seed = "3", tries = 5000)
    void anyTextReadsBackTheSameOrIsRefused(@ForAll("soup") String text) {
        for (Function<String, Textual> parser : List.<Function<String, Textual>>of(
                AccessFormat::parse, ErrorFormat::parse, LogLevels::parse, Destination::parse)) {
            Textual parsed;
            try {
                parsed = parser.apply(text);
            } catch (InvalidValueException refused) {
                continue;
            }
            assertEquals(parsed, parser.apply(parsed.text()));
            assertFalse(parsed instanceof Destination to
                    && to.isProgram()
                    && to.command().isEmpty());
        }
    }

    @Provide
    Arbitrary<String> soup() {
        return Arbitraries.of(
                        "%",
                        "%M",
                        "{",
                        "}",
                        "^",
                        "ti",
                        "i",
                        "!",
                        ">",
                        "-",
                        "+",
                        "4",
                        "99999999999",
                        ",",
                        "\\",
                        " ",
                        "|",
                        "$",
                        "'",
                        ":",
                        "warn",
                        "mod_")
                .list()
                .ofMaxSize(6)
                .map(pieces -> String.join("", pieces));
    }

    private static Settings levels(String text) {
        return Settings.EMPTY.with(LogSettings.LEVEL, LogLevels.parse(text), Origin.DEFAULT);
    }
}
