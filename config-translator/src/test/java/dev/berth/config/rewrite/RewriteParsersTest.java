package dev.berth.config.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.junit.jupiter.api.Test;

/** Whatever the text, the parsers give a value or a message for the user: never another exception. */
class RewriteParsersTest {
    @Provide
    Arbitrary<String> text() {
        Arbitrary<String> pieces = Arbitraries.of(
                "%{",
                "${",
                "}",
                "{",
                "$1",
                "%",
                "$",
                "\\",
                ":",
                "|",
                "?",
                " ",
                "\t",
                "\"",
                "'",
                "[",
                "]",
                ",",
                "=",
                "!",
                "-",
                "<",
                "R",
                "E",
                "BNE",
                "NC",
                "301",
                "99999999999999999999",
                "LA-U:",
                "HTTP:",
                "ENV",
                "-eq",
                "-f",
                "expr",
                "a",
                "\u00e9",
                "\0");
        return Arbitraries.frequencyOf(
                Tuple.of(9, pieces.list().ofMaxSize(14).map(list -> String.join("", list))),
                Tuple.of(1, Arbitraries.strings().withCharRange('\0', '\u00ff')));
    }

    @Property(seed = "4", tries = 3000)
    void anyShallowTextIsATemplateThatReadsBackTheSame(@ForAll("text") String text) {
        Template template = Template.parse(text);
        assertEquals(text, template.text());
        if (text.chars().noneMatch(c -> "$%\\".indexOf(c) >= 0) && !text.isEmpty()) {
            assertEquals(List.of(new Template.Literal(text)), template.parts());
        }
    }

    @Property(seed = "4", tries = 3000)
    void aFlagReadsBackTheSameOrIsRefused(@ForAll("flagNames") String name, @ForAll("text") String rest) {
        acceptedOrRefused(() -> {
            RuleFlag flag = RuleFlag.parse(name + rest);
            assertEquals(flag, RuleFlag.parse(flag.text()));
        });
    }

    @Provide
    Arbitrary<String> flagNames() {
        return Arbitraries.of("", "R=", "r", "E=", "S=", "N=", "B=", "BNE", "cookie=", "L");
    }

    @Property(seed = "4", tries = 3000)
    void aConditionLineIsReadOrRefused(@ForAll("text") String input, @ForAll("text") String test) {
        acceptedOrRefused(() -> {
            RewriteArguments arguments = RewriteArguments.split(input + " " + test);
            RewriteCondition condition = ConditionReader.read(arguments, Origin.DEFAULT, Condition::parse);
            assertEquals(arguments.first().equalsIgnoreCase("expr"), condition.input() == null);
        });
    }

    @Test
    void deepNestingIsRefusedRatherThanOverflowingTheStack() {
        assertThrows(InvalidValueException.class, () -> Template.parse("${a:".repeat(50_000) + "}".repeat(50_000)));
        assertThrows(InvalidValueException.class, () -> Template.parse("%{" + "LA-U:".repeat(50_000) + "X}"));
    }

    @Test
    void aMapLookupIsSplitAtItsOwnColonAndBar() {
        assertEquals(
                List.of(new Template.MapLookup("m", Template.parse("${n:%{HTTP:A}|b}"), Template.parse("c|d"))),
                Template.parse("${m:${n:%{HTTP:A}|b}|c|d}").parts());
    }

    @Test
    void aMisspeltFlagGetsAHint() {
        assertEquals(
                "unknown flag 'qsapend'; did you mean qsappend?",
                assertThrows(InvalidValueException.class, () -> RuleFlag.parse("qsapend"))
                        .getMessage());
    }

    private static void acceptedOrRefused(Runnable parsing) {
        try {
            parsing.run();
        } catch (InvalidValueException refused) {
            assertFalse(refused.getMessage().isBlank());
        }
    }
}
