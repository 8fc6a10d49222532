package dev.berth.config.expr;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Finds the constants of an enum by their names in the language. */
final class Names {
    private Names() {}

    static <E> Map<String, E> index(E[] constants, Function<E, String> name) {
        Map<String, E> index = new TreeMap<>();
        for (E constant : constants) {
            index.put(name.apply(constant), constant);
        }
        return Collections.unmodifiableMap(index);
    }
}
