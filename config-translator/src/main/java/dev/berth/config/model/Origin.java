package dev.berth.config.model;

import org.jspecify.annotations.Nullable;

/**
 * Where a part of the model was written, for messages. All origins are equal, so that two models which mean the same
 * are equal even if one came from httpd's text and the other from YAML.
 */
public record Origin(Position position) {
    public static final Origin DEFAULT = new Origin(new Position("(default)", 0));

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Origin;
    }

    @Override
    public int hashCode() {
        return 0;
    }

    @Override
    public String toString() {
        return position.toString();
    }
}
