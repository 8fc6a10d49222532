package dev.berth.config.access;

import dev.berth.config.model.Origin;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Subnet;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proxies that may name the client: one address, range or host name, or a file of them.
 *
 * @param internal whether they may also name a private address
 */
public record TrustedProxy(
        @Nullable Subnet address,
        @Nullable String host,
        @Nullable String file,
        boolean internal,
        Origin origin) {
    public TrustedProxy {
        if (Stream.of(address, host, file).filter(Objects::nonNull).count() != 1) {
            throw new InvalidValueException("a proxy has one of address, host and file");
        }
    }

    /** From an address, a range or a host name. */
    public static TrustedProxy of(String word, boolean internal, Origin origin) {
        return word.contains("/") || Subnet.looksLikeAddress(word)
                ? new TrustedProxy(Subnet.parse(word), null, null, internal, origin)
                : new TrustedProxy(null, word, null, internal, origin);
    }
}
