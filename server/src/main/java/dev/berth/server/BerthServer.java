package dev.berth.server;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Configuration;
import dev.berth.server.vhost.Sites;

// SEAM
/** A running Berth. */
public final class BerthServer implements AutoCloseable {
    /** All that start would validate, binding nothing. */
    public static void check(Configuration configuration, Launch launch, Findings findings) {
        throw new UnsupportedOperationException();
    }

    /** Returns when it is serving. Warnings are added to the findings. */
    public static BerthServer start(Configuration configuration, Launch launch, Findings findings)
            throws StartException {
        throw new UnsupportedOperationException();
    }

    public Sites sites() {
        throw new UnsupportedOperationException();
    }

    /** Finishes the requests under way, then stops. */
    @Override
    public void close() {
        throw new UnsupportedOperationException();
    }

    public void join() throws InterruptedException {
        throw new UnsupportedOperationException();
    }
}
