package dev.berth.config.text;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The values that were lately made from keys, mostly by parsing a text. Sites repeat each other's patterns and formats,
 * and requests each other's hosts; one shared copy is made once and stays in the processor's cache. A slot's tenant is
 * simply replaced, so nothing piles up.
 */
public final class Recent<K, V extends @Nullable Object> {
    private static final int SLOTS = 512;
    private static final int LONGEST_TEXT = 400;

    private record Tenant<K, V extends @Nullable Object>(K key, V value) {}

    private final AtomicReferenceArray<Tenant<K, V>> slots = new AtomicReferenceArray<>(SLOTS);
    private final Function<K, V> maker;

    /** Keys and values must be immutable, and a value must depend on its key alone. */
    public Recent(Function<K, V> maker) {
        this.maker = maker;
    }

    public V get(K key) {
        int slot = key.hashCode() & (SLOTS - 1);
        Tenant<K, V> tenant = slots.get(slot);
        if (tenant != null && tenant.key().equals(key)) {
            return tenant.value();
        }
        V value = maker.apply(key);
        if (!(key instanceof String text && text.length() > LONGEST_TEXT)) {
            slots.lazySet(slot, new Tenant<>(key, value));
        }
        return value;
    }
}
