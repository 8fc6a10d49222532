package dev.berth.config.tls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.text.InvalidValueException;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CipherListTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ECDHE+ECDSA+AESGCM                    | ECDHE-ECDSA-AES256-GCM-SHA384 ECDHE-ECDSA-AES128-GCM-SHA256
            AES128-SHA AES256-SHA,RC4-MD5         | AES128-SHA AES256-SHA
            AES128-SHA:AES256-SHA:@STRENGTH       | AES256-SHA AES128-SHA
            kRSA+AESGCM:+AES256                   | AES128-GCM-SHA256 AES256-GCM-SHA384
            kRSA+AESGCM:-AES256:AES256-GCM-SHA384 | AES128-GCM-SHA256 AES256-GCM-SHA384
            kRSA+AESGCM:!AES256:AES256-GCM-SHA384 | AES128-GCM-SHA256
            EDH+CHACHA20:!aNULL:!MD5              | DHE-RSA-CHACHA20-POLY1305
            """)
    void wordsAreReadAsOpenSslReadsThem(String words, String expected) {
        assertEquals(
                expected,
                CipherList.parse(words).suites().stream()
                        .map(CipherSuite::openSslName)
                        .collect(Collectors.joining(" ")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "RC4", "HIGH:!ALL", "+HIGH", "high", "!"})
    void aListThatLeavesNothingIsRefused(String words) {
        assertThrows(InvalidValueException.class, () -> CipherList.parse(words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            all -SSLv2 -SSLv3 -TLSv1 -TLSv1.1 | all
            -all +tlsv1.2                     | TLSv1.2
            TLSv1.2 TLSv1.3                   | TLSv1.3
            ALL -TLSv1.2                      | TLSv1.3
            TLSv1                             | -all
            """)
    void aVersionWithNoSignReplacesThoseBeforeIt(String words, String expected) {
        assertEquals(expected, TlsVersions.parse(words).text());
        assertEquals(TlsVersions.parse(words), TlsVersions.parse(expected));
    }
}
