package dev.berth.config.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionParserTest {
    private static final List<String> PIECES = List.of(
            "true",
            "!",
            "not ",
            "&&",
            " or ",
            "(",
            ")",
            "'",
            "\"",
            "'a'",
            "%{",
            "}",
            "HTTPS",
            "req",
            "md5(",
            ":",
            "$",
            "1",
            "-",
            "-z",
            "-R",
            "-eq",
            "-ipmatch",
            "'10.1/'",
            "==",
            "=~",
            "/",
            "m#",
            "i",
            " in ",
            "{",
            ",",
            ".",
            "\\",
            "777",
            " ",
            "é",
            "\0");

    @Test
    void andBindsTighterThanOrAndNotTighterStill() {
        assertEquals(
                Condition.parse("true || ((!false) && true)").root(),
                Condition.parse("true or not false and true").root());
    }

    @Test
    void bothSpellingsOfACallAreTheSame() {
        assertEquals(
                Condition.parse("-n ToLower(req('User-Agent'))").root(),
                Condition.parse("-n%{tolower:%{http_user_agent}}").root());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            %{REQUEST_UR} == 1 | did you mean REQUEST_URI?
            %{HTTP_X_TEAM} == 1 | %{HTTP:Name}
            tolowr('a') == 1 | did you mean tolower?
            %{HTTP_HOST} == example | needs quotes
            'a' == 'b | closing '
            'a' =~ /a\\/b/ | another delimiter
            'a' =~ /(/ | regular expression
            -R %{HTTP_HOST} | constant network
            -R '10.1.2.3/33' | not an IP address
            -q 'a' | no unary operator -q
            'a' -like 'b' | no binary operator -like
            true false | before false
            'a' in {} | before }
            '\\400' == 1 | octal
            """)
    void aMistakeIsNamed(String text, String words) {
        String message = assertThrows(InvalidValueException.class, () -> Condition.parse(text))
                .getMessage();
        assertTrue(message.contains(words), message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"(", "!", "md5(", "%{md5:"})
    void deepNestingIsRefused(String opening) {
        assertTrue(assertThrows(InvalidValueException.class, () -> Condition.parse(opening.repeat(50_000)))
                .getMessage()
                .contains("nested"));
    }

    @Test
    void aLongChainIsNoNesting() {
        Clause chain = Condition.parse("false" + " || true".repeat(50_000)).root();
        assertEquals(50_001, assertInstanceOf(Clause.Any.class, chain).clauses().size());
    }

    @Property(seed = "4", tries = 20_000)
    void anyTextIsAnExpressionOrIsRefused(@ForAll("soup") String text) {
        for (Function<String, Textual> parser :
                List.<Function<String, Textual>>of(Condition::parse, StringExpression::parse)) {
            try {
                Textual parsed = parser.apply(text);
                assertEquals(parsed, parser.apply(parsed.text()));
            } catch (InvalidValueException refused) {
                assertFalse(refused.getMessage().isBlank());
            }
        }
    }

    @Provide
    Arbitrary<String> soup() {
        return Arbitraries.of(PIECES).list().ofMaxSize(8).map(pieces -> String.join("", pieces));
    }
}
