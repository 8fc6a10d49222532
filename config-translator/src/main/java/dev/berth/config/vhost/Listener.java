package dev.berth.config.vhost;

import dev.berth.config.model.Origin;
import dev.berth.config.text.InvalidValueException;
import org.jspecify.annotations.Nullable;

/**
 * A socket to listen on.
 *
 * @param protocol "http" or "https", where Listen says so
 */
public record Listener(Address address, @Nullable String protocol, Origin origin) {
    public Listener {
        if (address.port() == 0) {
            throw new InvalidValueException("a listener needs a port");
        }
    }

    /** The name of its Jetty connector: "port-80", or "127.0.0.1-80" where it has an address. */
    public String name() {
        return (address.host().equals(Address.ANY_HOST) ? "port" : address.host()) + "-" + address.port();
    }
}
