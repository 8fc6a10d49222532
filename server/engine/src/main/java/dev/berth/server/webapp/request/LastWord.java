package dev.berth.server.webapp.request;

import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/**
 * An app's answer, whose head Tomcat's filters may still edit when the app has finished with it. Doing that down here
 * spares them from wrapping every way in which a servlet can begin a body.
 */
public final class LastWord extends Response.Wrapper {
    @FunctionalInterface
    public interface Edit {
        void apply(int status, HttpFields.Mutable headers);
    }

    private final List<Edit> edits = new ArrayList<>(0);

    private final Lookup lookup;
    private final HttpFields.Mutable headers;

    LastWord(Exchange exchange) {
        super(exchange.request(), exchange.response());
        this.lookup = exchange.lookup();
        this.headers = exchange.response().getHeaders();
    }

    @Override
    public HttpFields.Mutable getHeaders() {
        return headers;
    }

    public void add(Edit edit) {
        edits.add(edit);
    }

    @Override
    public void write(boolean last, @Nullable ByteBuffer content, Callback callback) {
        if (!headers.contains(HttpHeader.CONTENT_TYPE) && !isCommitted() && !HttpStatus.hasNoBody(getStatus())) {
            // httpd gave such an answer the type that the URL's extension has.
            headers.put(HttpHeader.CONTENT_TYPE, lookup.answer().contentType);
        }
        if (!edits.isEmpty() && !isCommitted()) {
            edits.forEach(edit -> edit.apply(getStatus(), headers));
            edits.clear();
        }
        super.write(last, content, callback);
    }
}
