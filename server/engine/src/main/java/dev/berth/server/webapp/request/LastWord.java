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

    /** Writes that follow one another wake the peers once, and cost the kernel a third less. */
    @FunctionalInterface
    public interface Bursts {
        /** False if the write has to be made now. */
        boolean postpone(Runnable write);
    }

    /** An app that takes longer would gain little by a burst, and its answers would wait long for one. */
    private static final long QUICK_NANOS = 1_000_000;

    private final List<Edit> edits = new ArrayList<>(0);

    private final Lookup lookup;
    private final HttpFields.Mutable headers;
    private final Bursts bursts;
    private final long begun = System.nanoTime();
    private boolean mayJoinBurst;

    LastWord(Exchange exchange, Bursts bursts) {
        super(exchange.request(), exchange.response());
        this.lookup = exchange.lookup();
        this.headers = exchange.response().getHeaders();
        this.bursts = bursts;
    }

    @Override
    public HttpFields.Mutable getHeaders() {
        return headers;
    }

    public void add(Edit edit) {
        edits.add(edit);
    }

    /** From now on, no thread waits for the last write. */
    public void appHasFinished() {
        mayJoinBurst = System.nanoTime() - begun < QUICK_NANOS;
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
        if (!(last && mayJoinBurst && bursts.postpone(() -> writeLast(content, callback)))) {
            super.write(last, content, callback);
        }
    }

    private void writeLast(@Nullable ByteBuffer content, Callback callback) {
        try {
            super.write(true, content, callback);
        } catch (RuntimeException | Error failed) {
            callback.failed(failed);
        }
    }
}
