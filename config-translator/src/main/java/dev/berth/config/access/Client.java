package dev.berth.config.access;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Subnet;
import dev.berth.config.text.Textual;
import org.jspecify.annotations.Nullable;

/** Whom an Allow or a Deny names: "all", an address or range, "env=NAME", "env=!NAME" or a domain. */
public record Client(Kind kind, String text, @Nullable Subnet subnet) implements Textual {
    public enum Kind {
        ALL,
        ADDRESS,
        VARIABLE,
        NO_VARIABLE,
        DOMAIN
    }

    public static Client parse(String text) {
        String lower = Octets.lower(text);
        if (lower.equals("all")) {
            return new Client(Kind.ALL, lower, null);
        }
        if (lower.startsWith("env=")) {
            return new Client(lower.startsWith("env=!") ? Kind.NO_VARIABLE : Kind.VARIABLE, text, null);
        }
        if (text.contains("/") || Subnet.looksLikeAddress(text)) {
            return new Client(Kind.ADDRESS, text, Subnet.parse(text));
        }
        if (text.contains("#")) {
            throw new InvalidValueException("a comment needs a line of its own");
        }
        return new Client(Kind.DOMAIN, text, null);
    }

    public String variable() {
        return text.substring(kind == Kind.NO_VARIABLE ? "env=!".length() : "env=".length());
    }
}
