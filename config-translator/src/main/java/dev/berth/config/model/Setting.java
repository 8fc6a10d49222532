package dev.berth.config.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One field of the model: its YAML key, its type, where it may stand, its default, and how an inner scope's value
 * combines with an outer one's. Each feature declares its own as constants; YAML and the schema follow from them.
 */
public final class Setting<T> {
    /** Where a setting may stand. Two settings may share a key if their levels do not overlap. */
    public enum Level {
        /** The main server alone. Sites can read it. */
        GLOBAL,
        /** The main server or a site. */
        SERVER,
        /** A section or an .htaccess file. */
        SECTION,
        ANYWHERE
    }

    /** The type of a value. An element is a string, boolean, number, enum, {@link Textual}, record or sealed type. */
    public record Type(Shape shape, Class<?> element) {}

    public enum Shape {
        SINGLE,
        LIST,
        MAP
    }

    private static final AtomicInteger DECLARED = new AtomicInteger();
    private static final AtomicInteger SLOTS = new AtomicInteger();
    private static final int NO_SLOT = Integer.MAX_VALUE;

    private final int order = DECLARED.getAndIncrement();

    /**
     * Given out with the first value, so that 10,000 sites keep no room for what none of them sets. Whoever can see a
     * value can see its slot, so reading it needs no lock.
     */
    private int slot = NO_SLOT;

    private final String key;
    private final Level level;
    private final Type type;
    private final String description;
    private final @Nullable T fallback;
    private final BinaryOperator<T> merger;
    private final boolean inherited;
    private final boolean secret;

    private Setting(
            String key,
            Level level,
            Type type,
            String description,
            @Nullable T fallback,
            BinaryOperator<T> merger,
            boolean inherited,
            boolean secret) {
        this.key = key;
        this.level = level;
        this.type = type;
        this.description = description;
        this.fallback = fallback;
        this.merger = merger;
        this.inherited = inherited;
        this.secret = secret;
    }

    /** A single value, which an inner scope replaces. A dot in the key groups it in YAML, as in "tls.engine". */
    public static <T> Setting<T> of(String key, Level level, Class<T> type, String description) {
        return new Setting<>(
                key, level, new Type(Shape.SINGLE, type), description, null, (outer, inner) -> inner, true, false);
    }

    /** A list, to which an inner scope adds at the end. */
    public static <E> Setting<List<E>> list(String key, Level level, Class<E> element, String description) {
        return new Setting<>(
                key, level, new Type(Shape.LIST, element), description, List.of(), Setting::concat, true, false);
    }

    /** A map in the order written, in which an inner scope replaces single entries. */
    public static <V> Setting<Map<String, V>> map(String key, Level level, Class<V> value, String description) {
        return new Setting<>(
                key, level, new Type(Shape.MAP, value), description, Map.of(), Setting::overlay, true, false);
    }

    public Setting<T> orElse(T value) {
        return new Setting<>(key, level, type, description, value, merger, inherited, secret);
    }

    /** Combines (outer, inner) in another way. It is asked only when both scopes have a value. */
    public Setting<T> mergedBy(BinaryOperator<T> outerAndInner) {
        return new Setting<>(key, level, type, description, fallback, outerAndInner, inherited, secret);
    }

    /** An inner scope's list or map stands in place of the outer one. */
    public Setting<T> replaced() {
        return mergedBy((outer, inner) -> inner);
    }

    /** A site that does not set it does not take the main server's value. */
    public Setting<T> notInherited() {
        return new Setting<>(key, level, type, description, fallback, merger, false, secret);
    }

    /** All the text in its value is kept out of {@code explain}. For a part of a record, see {@link Secret}. */
    public Setting<T> secret() {
        return new Setting<>(key, level, type, description, fallback, merger, inherited, true);
    }

    public static <E> List<E> concat(List<E> first, List<E> second) {
        List<E> both = new ArrayList<>(first);
        both.addAll(second);
        return Collections.unmodifiableList(both);
    }

    public static <V> Map<String, V> overlay(Map<String, V> outer, Map<String, V> inner) {
        Map<String, V> both = new LinkedHashMap<>(outer);
        both.putAll(inner);
        return Collections.unmodifiableMap(both);
    }

    public String key() {
        return key;
    }

    public Level level() {
        return level;
    }

    public Type type() {
        return type;
    }

    public String description() {
        return description;
    }

    public @Nullable T fallback() {
        return fallback;
    }

    public boolean isSecret() {
        return secret;
    }

    /** False if nothing that this process has read gives it a value, which spares a search through 10,000 sites. */
    public boolean isEverSet() {
        return hasSlot();
    }

    int order() {
        return order;
    }

    boolean hasSlot() {
        return slot != NO_SLOT;
    }

    synchronized void claimSlot() {
        if (slot == NO_SLOT) {
            slot = SLOTS.getAndIncrement();
        }
    }

    int slot() {
        return slot;
    }

    boolean inherited() {
        return inherited;
    }

    T merge(T outer, T inner) {
        return merger.apply(outer, inner);
    }

    @Override
    public String toString() {
        return key;
    }
}
