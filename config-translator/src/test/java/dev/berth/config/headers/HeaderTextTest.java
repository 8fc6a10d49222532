package dev.berth.config.headers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.text.InvalidValueException;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderTextTest {
    @ParameterizedTest
    @CsvSource({
        "access plus 1 month 2 days,2764800,access plus 32 days",
        "now 1 year,31536000,access plus 1 year",
        "modification plus 90 mins,5400,modification plus 90 minutes",
        "A300,300,access plus 5 minutes",
        "M-5,-5,M-5",
        "access,0,access plus 0 seconds"
    })
    void anExpiryReadsBackTheSame(String written, long seconds, String text) {
        Expiry expiry = Expiry.parse(written);
        assertEquals(seconds, expiry.seconds());
        assertEquals(text, expiry.text());
        assertEquals(expiry, Expiry.parse(text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "soon", "access plus 1", "access plus one day", "access 1 m", "access 9999999999 years"})
    void aBadExpiryIsRefused(String written) {
        assertThrows(InvalidValueException.class, () -> Expiry.parse(written));
    }

    @Property(seed = "31", tries = 2000)
    void aValueIsEitherRefusedOrMadeOfNoMoreThanItsText(@ForAll("formats") String text) {
        try {
            int kept = HeaderValue.parse(text).parts().stream()
                    .mapToInt(part -> part.argument().length())
                    .sum();
            assertTrue(kept <= text.length());
        } catch (InvalidValueException refused) {
            assertTrue(text.contains("%"), refused.getMessage());
        }
    }

    @Provide
    Arbitrary<String> formats() {
        return Arbitraries.strings().withChars("%{}\\estDnx ").ofMaxLength(10);
    }
}
