package dev.berth.config.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentTest {
    private final Recent<String, List<String>> recent = new Recent<>(List::of);

    @Test
    void aRepeatedTextGivesTheSameValue() {
        assertSame(recent.get("a"), recent.get("a"));
    }

    @Test
    void thatAKeyHasNoValueIsKeptToo() {
        List<Integer> asked = new ArrayList<>();
        Recent<Integer, String> none = new Recent<>(key -> {
            asked.add(key);
            return null;
        });

        assertNull(none.get(7));
        assertNull(none.get(7));
        assertEquals(List.of(7), asked);
    }

    @Test
    void aLongTextIsNotKept() {
        assertNotSame(recent.get("a".repeat(401)), recent.get("a".repeat(401)));
    }

    @Test
    void textsThatShareASlotKeepTheirOwnValues() {
        assertEquals("Aa".hashCode(), "BB".hashCode());

        assertEquals(List.of("Aa"), recent.get("Aa"));
        assertEquals(List.of("BB"), recent.get("BB"));
        assertEquals(List.of("Aa"), recent.get("Aa"));
    }
}
