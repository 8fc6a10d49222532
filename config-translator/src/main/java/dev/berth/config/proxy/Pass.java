package dev.berth.config.proxy;

import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A ProxyPass or ProxyPassMatch: the paths below {@code path}, or those in which {@code match} is found, go to a URL.
 *
 * @param to {@link #EXCLUDED} keeps the paths from later rules
 * @param nocanon whether the client's own spelling of the path is sent
 * @param interpolate whether ${NAME} stands for a variable of the request
 * @param servlet whether paths are compared as a servlet container does, without their ;parameters
 */
public record Pass(
        @Nullable String path,
        @Nullable Regex match,
        String to,
        boolean nocanon,
        boolean interpolate,
        boolean servlet,
        @Nullable WorkerOptions options,
        Origin origin) {
    public static final String EXCLUDED = "!";

    public Pass {
        if ((path == null) == (match == null)) {
            throw new InvalidValueException("a proxy rule has either a path or a match");
        }
        if (!to.equals(EXCLUDED) && !to.contains("$")) {
            BackendUrl.parse(to);
        } else if (!to.equals(EXCLUDED) && !to.contains("://") && !interpolate) {
            throw new InvalidValueException("'" + to + "' is not a URL");
        }
    }

    public boolean excludes() {
        return to.equals(EXCLUDED);
    }

    /** The path or the pattern, as written. */
    public String heading() {
        return match != null ? match.text() : Objects.requireNonNull(path);
    }
}
