package dev.berth.config.htaccess;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.text.InvalidValueException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllowOverrideTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            all                                 | All
            FileInfo None limit                 | Limit
            Nonfatal=All All                    | All
            All Nonfatal=Override               | All Nonfatal=Override
            Nonfatal=Unknown Nonfatal=Override  | Nonfatal=All
            Options=All                         | Options
            Options=None Indexes                | Indexes Options=none
            Options=Includes,MultiViews         | Options=includes,includesnoexec,multiviews
            All Options                         | AuthConfig FileInfo Indexes Limit Options
            """)
    void wordsApplyFromLeftToRightAndReadBackTheSame(String written, String meaning) {
        AllowOverride allowed = AllowOverride.parse(written);
        assertEquals(meaning, allowed.text());
        assertEquals(allowed, AllowOverride.parse(meaning));
    }

    @ParameterizedTest
    @ValueSource(strings = {"Everything", "Nonfatal", "Options=Listing"})
    void anUnknownWordIsRefused(String written) {
        assertThrows(InvalidValueException.class, () -> AllowOverride.parse(written));
    }
}
