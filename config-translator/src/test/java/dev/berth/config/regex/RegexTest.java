package dev.berth.config.regex;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.InvalidValueException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected answers are those of PCRE2 10.42 with DOTALL, DOLLAR_ENDONLY and DUPNAMES. */
class RegexTest {
    private static final List<String> PIECES = List.of(
            ("a b . \\ \\d \\b \\1 \\g \\k \\x \\c \\p \\Q \\E \\K \\N ( ( ) ) (? (?: (?<= (?! (?( (?| (?x) (?i) (?P < > ' [ ] [: :] ^ $ - | * + ? { } ,"
                            + " 0 1 99999999999 # é \u0100")
                    .split(" ", -1));

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            ^/(.*)/(.*)$ /a/b/c /a/b/c,a/b,c
            ^/(.*?)/(.*)$ /a/b/c /a/b/c,a,b/c
            (a|ab)(c|bcd)(d*) abcd abcd,a,bcd,
            (?:ab|c|a)+ xabac abac
            (a)|(b) b b,,b
            (a*)*b aab aab,
            (?:(a)|b)+ ab ab,a
            a++a aaa none
            (?>a|ab)c abc none
            (?<=a|bc)d(?!e) adebcd d
            (?|(a)|(b))\\1 abb bb,b
            (?i)(a)\\1 aA aA,a
            (?:(?i)a)b AB none
            ^(<)?a(?(1)>)$ <a none
            a\\Kb ab b
            \\Qa.\\E+ a.. a..
            (?x)a\\x20#b a none
            a{,2}{x} a{,2}{x} a{,2}{x}
            [[:digit:]][[:^alpha:]] 1a12 12
            []a-]+ x]-a ]-a
            [a&&b]+ a&b a&b
            (ab){2,3}? ababab abab,ab
            \\101\\x42\\o{103} ABC ABC
            (?U)a+ aa a
            \\w é none
            (?i)é É none
            """)
    void findsWhatPcreFinds(String pattern, String subject, String groups) {
        Regex regex = Regex.parse(pattern);
        Match match = regex.find(subject);
        assertEquals(
                groups,
                match == null
                        ? "none"
                        : IntStream.rangeClosed(0, regex.groupCount())
                                .mapToObj(match::group)
                                .collect(Collectors.joining(",")));
    }

    @Test
    void aNewlineIsAnOrdinaryByteUnlessOptionsSayOtherwise() {
        assertNull(Regex.parse("\\.php$").find("a.php\n"));
        assertNotNull(Regex.parse("\\.php\\Z").find("a.php\n"));
        assertNotNull(Regex.parse("(?m)\\.php$").find("a.php\nb"));
        assertNotNull(Regex.parse("^a.b$").find("a\nb"));
        assertNull(Regex.parse("(?-s)^a.b$").find("a\nb"));
    }

    @Test
    void namedGroupsAndTemplatesAreFilledIn() {
        Match match =
                Regex.parse("(?P<first_name>\\w+)(?<unused>!)?-(?'last'\\w+)").find("ann-lee");
        assertEquals(Map.of("first_name", "ann", "last", "lee"), match.named());
        assertEquals("lee $1 ann-lee  $", match.substitute("$3 \\$1 $0 $9 $"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            (a(?R)?b) recursion
            (a)(?1) subroutine
            (a)\\g<1> subroutine
            (*UTF)a verbs
            \\X grapheme
            \\p{Greek} Greek
            (?(DEFINE)a) DEFINE
            (?<=a+)b lookbehind
            [\\w-.] range
            [z-a] backwards
            [:alpha:] POSIX
            *.php repeat
            (a missing
            a) closes
            \\2(a) exist
            \\x{100} bytes
            ((a|b){999}){999} large
            """)
    void aRefusalNamesTheConstruct(String pattern, String word) {
        String message = assertThrows(InvalidValueException.class, () -> Regex.parse(pattern))
                .getMessage();
        assertTrue(message.substring(message.lastIndexOf("': ")).contains(word), message);
    }

    @Test
    void deepNestingIsRefused() {
        for (String opening : List.of("(", "(?=", "(?(?=")) {
            assertTrue(assertThrows(InvalidValueException.class, () -> Regex.parse(opening.repeat(10_000)))
                    .getMessage()
                    .contains("nested"));
        }
    }

    @Test
    void endlessBacktrackingIsCutOffRatherThanCalledAMiss() {
        assertThrows(MatchLimitException.class, () -> Regex.parse("^(a+)+$").find("a".repeat(64) + "!"));
    }

    @Test
    void aLongSubjectNeedsNoStack() {
        assertEquals(100_000, Regex.parse("^(a|b)*$").find("ab".repeat(50_000)).end());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(.*)/(.*)\\.php$",
                "[^/]+\\.php$",
                "^(.+)\\.(\\d+)\\.(js|css)$",
                "(^|/)\\.(?!well-known/)",
                "(?i).*(union|select).*"
            })
    void usualPatternsStayWithinTheLimitOnTheLongestUrl(String pattern) {
        for (String filler : List.of("a", "a/", "a.")) {
            assertNull(Regex.parse(pattern).find("/" + filler.repeat(8000 / filler.length()) + "x.php5"));
        }
    }

    @Test
    void aLongListOfWordsStaysWithinTheLimitOnTheLongestHeader() {
        String words = IntStream.range(0, 1000)
                .mapToObj(i -> (char) ('a' + i % 26) + "bot" + i)
                .collect(Collectors.joining("|"));
        assertEquals(
                "Lbot999",
                Regex.parseIgnoringCase("(?:" + words + ");")
                        .find("mozilla ".repeat(1000) + "Lbot999;")
                        .group(0)
                        .replace(";", ""));
    }

    @Property(seed = "4", tries = 20_000)
    void anyTextIsAPatternOrIsRefused(@ForAll("soup") String text, @ForAll("soup") String subject) {
        Regex regex;
        try {
            regex = Regex.parse(text);
        } catch (InvalidValueException refused) {
            assertTrue(refused.getMessage().startsWith("cannot compile"));
            return;
        }
        Match match = regex.find(subject);
        assertEquals(regex, Regex.parse(regex.text()));
        assertTrue(match == null || subject.contains(match.group(0)));
    }

    @Provide
    Arbitrary<String> soup() {
        return Arbitraries.of(PIECES).list().ofMaxSize(8).map(pieces -> String.join("", pieces));
    }
}
