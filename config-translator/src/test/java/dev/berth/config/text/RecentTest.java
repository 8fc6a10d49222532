package dev.berth.config.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.List;
import org.junit.jupiter.api.Test;

class RecentTest {
    private final Recent<List<String>> recent = new Recent<>(List::of);

    @Test
    void aRepeatedTextGivesTheSameValue() {
        assertSame(recent.parse("a"), recent.parse("a"));
    }

    @Test
    void textsThatShareASlotKeepTheirOwnValues() {
        assertEquals("Aa".hashCode(), "BB".hashCode());

        assertEquals(List.of("Aa"), recent.parse("Aa"));
        assertEquals(List.of("BB"), recent.parse("BB"));
        assertEquals(List.of("Aa"), recent.parse("Aa"));
    }
}
