package dev.berth.server.ground.http;

import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.server.internal.ResponseHttpFields;

/**
 * Jetty guards an answer's headers with a wrapper, which makes an iterator for each question and finds a header by counting
 * from the first. These are the two cases in which the guard has nothing to do.
 */
public final class GuardedHeaders {
    private GuardedHeaders() {}

    /** For code that leaves Date alone. Those of an answer that has begun stay guarded. */
    public static HttpFields.Mutable toEdit(HttpFields.Mutable headers) {
        return headers instanceof ResponseHttpFields guarded && !guarded.isCommitted()
                ? guarded.getMutableHttpFields()
                : headers;
    }

    /** For a head that will only be read. */
    public static MetaData.Response toSend(MetaData.Response head) {
        return head.getHttpFields() instanceof ResponseHttpFields guarded
                ? new MetaData.Response(
                        head.getStatus(),
                        head.getReason(),
                        head.getHttpVersion(),
                        guarded.getMutableHttpFields(),
                        head.getContentLength(),
                        head.getTrailersSupplier())
                : head;
    }
}
