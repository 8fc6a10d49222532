package dev.berth.config.text;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;

/**
 * The values that were lately parsed from texts. Sites repeat each other's patterns and formats, and one shared copy
 * is parsed once and stays in the processor's cache. A slot's tenant is simply replaced, so nothing piles up.
 */
public final class Recent<T> {
    private static final int SLOTS = 512;
    private static final int LONGEST_TEXT = 400;

    private record Tenant<T>(String text, T value) {}

    private final AtomicReferenceArray<Tenant<T>> slots = new AtomicReferenceArray<>(SLOTS);
    private final Function<String, T> parser;

    /** The parser's values must be immutable, and depend on the text alone. */
    public Recent(Function<String, T> parser) {
        this.parser = parser;
    }

    public T parse(String text) {
        int slot = text.hashCode() & (SLOTS - 1);
        Tenant<T> tenant = slots.get(slot);
        if (tenant != null && tenant.text().equals(text)) {
            return tenant.value();
        }
        T value = parser.apply(text);
        if (text.length() <= LONGEST_TEXT) {
            slots.set(slot, new Tenant<>(text, value));
        }
        return value;
    }
}
