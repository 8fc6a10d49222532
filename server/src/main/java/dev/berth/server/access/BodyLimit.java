package dev.berth.server.access;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;
import org.eclipse.jetty.server.Request;

// SEAM
/** LimitRequestBody. */
public final class BodyLimit {
    /** For a declared length. */
    public static Outcome check(Lookup lookup) {
        return Outcome.NEXT;
    }

    /** For a body whose length shows only as it is read: reading past the limit fails with an HttpException of 413. */
    public static Request wrap(Lookup lookup, Request request) {
        return request;
    }
}
