package dev.berth.server.core.log;

import dev.berth.server.ground.connection.Connectors;
import dev.berth.server.ground.http.Incoming;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;

/** The bytes of a request and of its answer, headers included, as they are before any TLS. */
final class Traffic {

    private static final int LINE_END = 2;
    private static final int STATUS_LINE = "HTTP/1.1 200 ".length() + LINE_END;

    private Traffic() {}

    /** Reckoned from the parsed request, as HTTP/1.1 would carry it. */
    static long received(Request request, Incoming incoming) {
        return incoming.requestLine().length()
                + LINE_END
                + size(incoming.headers())
                + Math.max(0, Request.getContentBytesRead(request));
    }

    /** To be asked once for each request, in order: on HTTP/1 it is what the connection sent since the last one. */
    static long sent(Request request, Response response) {
        return Connectors.bytesSent(request)
                .orElseGet(() -> STATUS_LINE + size(response.getHeaders()) + Response.getContentBytesWritten(response));
    }

    private static long size(HttpFields headers) {
        long size = LINE_END;
        for (HttpField field : headers) {
            size += field.getName().length() + ": ".length() + field.getValue().length() + LINE_END;
        }
        return size;
    }
}
