package dev.berth.server.expr;

import dev.berth.server.request.Lookup;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

// SEAM
/** The one vocabulary of request variables: REQUEST_URI, REMOTE_ADDR, HTTPS, TIME_HOUR and the rest. */
public final class Variables {
    /** Resolved once, at load; null for an unknown name. The function gives "" for what is absent. */
    public static @Nullable Function<Lookup, String> named(String name) {
        throw new UnsupportedOperationException();
    }
}
