package dev.berth.config.files;

import dev.berth.config.expr.StringExpression;
import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.UrlPaths;
import org.jspecify.annotations.Nullable;

/**
 * A redirect, or another status, for the URLs below {@code path} or those in which {@code match} is found.
 *
 * @param to the new URL, for a status from 300 to 399
 */
public record Redirect(
        @Nullable String path,
        @Nullable Regex match,
        @Nullable String to,
        int status,
        Origin origin) {
    public Redirect {
        if ((path == null) == (match == null)) {
            throw new InvalidValueException("a redirect has either a path or a match");
        }
        checkTarget(status, to != null);
        if (to != null && match == null && !to.startsWith("/") && !UrlPaths.isUrl(to)) {
            throw new InvalidValueException("'" + to + "' is neither a URL nor a path that starts with a slash");
        }
    }

    /** A redirect of everything that a section matches, to one URL. */
    public record Whole(@Nullable StringExpression to, int status) {
        public Whole {
            checkTarget(status, to != null);
        }
    }

    private static void checkTarget(int status, boolean hasTarget) {
        if (status < 100 || status > 599) {
            throw new InvalidValueException(status + " is not an HTTP status");
        }
        if (status / 100 == 3 && !hasTarget) {
            throw new InvalidValueException("the URL to redirect to is missing");
        }
        if (status / 100 != 3 && hasTarget) {
            throw new InvalidValueException("status " + status + " cannot take a URL; use 300 to 399, or drop the URL");
        }
    }
}
