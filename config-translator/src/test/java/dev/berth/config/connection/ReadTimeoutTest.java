package dev.berth.config.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.text.InvalidValueException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadTimeoutTest {
    @ParameterizedTest
    @CsvSource({"0, 20000", "250, 20500", "5000, 30000", "1000000, 40000"})
    void dataEarnsTimeUpToTheLimit(long bytes, long millis) {
        assertEquals(millis, ReadTimeout.parse("20-40,minrate=500").millisAfter(bytes));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "10", "10,MinRate=5", "10-30,MinRate=5"})
    void itIsWrittenAsItWasRead(String text) {
        assertEquals(text, ReadTimeout.parse(text).text());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-1", "10-20", "10,MinRate=0", "20-20,MinRate=1", "10s"})
    void whatHttpdRefusesIsRefused(String text) {
        assertThrows(InvalidValueException.class, () -> ReadTimeout.parse(text));
    }
}
