package dev.berth.config.vhost;

import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.text.InvalidValueException;
import java.util.List;

/** A virtual host, with its own settings only: nothing inherited. */
public record Site(List<Address> addresses, Settings settings, Origin origin) {
    public Site {
        if (addresses.isEmpty()) {
            throw new InvalidValueException("a site needs an address, such as *:80");
        }
        addresses = List.copyOf(addresses);
    }
}
