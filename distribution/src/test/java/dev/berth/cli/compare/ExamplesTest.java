package dev.berth.cli.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.config.regex.Regex;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExamplesTest {
    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            ^/item/(\\d+)$ /item/1
            ^/(en|de)/(.*)\\.html$ /en/x.html
            (?i)\\.(?:bak|sql)$ .bak
            ^/\\d{4}/[^/]+/?$ /1111/x/
            ^/(?!static/)(?<name>[a-f]+) /a
            ^\\.ht .ht
            """)
    void makesUpTextThatThePatternTakes(String pattern, String expected) {
        assertEquals(Optional.of(expected), Examples.of(Regex.parse(pattern)));
    }

    @Test
    void dropsAGuessThatThePatternDoesNotTake() {
        assertEquals(Optional.empty(), Examples.of(Regex.parse("^/(a+)/\\1$")));
    }
}
