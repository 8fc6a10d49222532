package dev.berth.server.headers;

import dev.berth.server.request.Lookup;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;

// SEAM
/** Expires, Header and compression, applied when an answer begins. */
public final class ResponseRules {
    /** The response's own headers are httpd's headers_out; this adds lookup.alwaysHeaders. madeUp is true for an error page or an ErrorDocument's text, which get only the 'always' lines. */
    public static Response wrap(Lookup lookup, Request request, Response response, boolean madeUp) {
        response.getHeaders().add(lookup.alwaysHeaders);
        return response;
    }
}
