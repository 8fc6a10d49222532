package dev.berth.server.core.answer;

import dev.berth.config.headers.HeaderSettings;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.regex.MatchLimitException;
import dev.berth.server.core.expr.ExpressionException;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.ServerBanner;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.seam.BodyFilter;
import dev.berth.server.core.seam.ResponseHead;
import dev.berth.server.ground.http.ResponseLimits;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpHeaderValue;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** A response that starts the body filters at its first write, and sends the head that they leave. */
final class FilteredResponse extends Response.Wrapper {
    private static final String NO_KEEP_ALIVE = "nokeepalive";

    /** The attribute of a request whose answer has been refused once. */
    private static final String REFUSED = FilteredResponse.class.getName() + ".refused";

    /** All that httpd 2.2 sends with a 304. 2.4 leaves out only what describes a file's bytes. */
    private static final Set<String> KEPT_BY_2_2 = Set.of(
            "cache-control",
            "connection",
            "content-location",
            "date",
            "etag",
            "expires",
            "keep-alive",
            "proxy-authenticate",
            "server",
            "set-cookie",
            "set-cookie2",
            "vary",
            "warning",
            "www-authenticate");

    private final Decision decision;
    private final Lookup lookup;
    private final List<BodyFilter> filters;
    private Content.@Nullable Sink body;

    private FilteredResponse(Decision decision, List<BodyFilter> filters, Request request, Response response) {
        super(request, response);
        this.decision = decision;
        this.lookup = decision.lookup();
        this.filters = filters;
    }

    /** The response to write to. Its own headers are httpd's ordinary table; this adds the "always" ones. */
    static Response wrap(Decision decision, List<BodyFilter> filters, Request request, Response response) {
        Lookup lookup = decision.lookup();
        HttpFields asked = lookup.request().headers;
        if (hasWork(lookup, filters)
                // An app may reset its response, and a back end may name itself.
                || decision.target().isRelayed()
                // A redirect's Location may be of any length.
                || decision.target() instanceof Target.Status
                // A 304 loses the headers that describe the file's bytes.
                || asked.contains(HttpHeader.IF_NONE_MATCH)
                || asked.contains(HttpHeader.IF_MODIFIED_SINCE)) {
            return new FilteredResponse(decision, filters, request, response);
        }
        response.getHeaders().put(ServerBanner.field(lookup.settings()));
        return response;
    }

    private static boolean hasWork(Lookup lookup, List<BodyFilter> filters) {
        return !filters.isEmpty()
                || lookup.answer().alwaysHeaders.size() > 0
                || lookup.answer().headers.size() > 0
                || lookup.env().containsKey(NO_KEEP_ALIVE);
    }

    @Override
    public void write(boolean last, @Nullable ByteBuffer content, Callback callback) {
        if (body == null) {
            if (getStatus() == HttpStatus.NO_CONTENT_204 && !isCommitted()) {
                // Jetty would hold the answer to it, and fail for want of a body.
                HeaderTable.of(this).remove(HttpHeader.CONTENT_LENGTH);
            }
            try {
                body = needsNoEdit() ? pass() : begin(last ? BufferUtil.length(content) : -1);
            } catch (MatchLimitException tooLong) {
                body = refuse("a pattern took too many steps on the answer's headers");
            } catch (ExpressionException failed) {
                body = refuse("an expression failed on the answer's headers: " + failed.getMessage());
            }
        }
        // What follows the last write is an app's mistake or a harmless empty one; Jetty tells which.
        Content.Sink sink = hasLastWrite() ? getWrapped() : body;
        sink.write(last, content, callback);
    }

    /** A filter may fail before it has sent anything, and the app's error page then starts afresh. */
    @Override
    public void reset() {
        super.reset();
        body = null;
    }

    /** True of most answers of an app or a back end on a site with no header rules. */
    private boolean needsNoEdit() {
        if (!decision.target().isRelayed() || hasWork(lookup, filters) || getStatus() == HttpStatus.NOT_MODIFIED_304) {
            return false;
        }
        HttpFields headers = HeaderTable.of(this);
        return !HeaderTable.has(headers, HttpHeader.VARY)
                && !HeaderTable.has(headers, HttpHeader.TRANSFER_ENCODING)
                && faultIn(headers) == null;
    }

    /** Why these headers cannot be sent; null if they can. */
    private @Nullable String faultIn(HttpFields headers) {
        int room =
                ResponseLimits.fieldBytes(getRequest().getConnectionMetaData().getHttpVersion());
        for (int i = 0; i < headers.size(); i++) {
            HttpField field = headers.getField(i);
            if (field instanceof PreEncodedHttpField) {
                // Berth's own, which are short and have been checked.
                continue;
            }
            if (!HeaderTable.isLegal(field)) {
                return "the answer's header '" + field.getName() + "' holds a character that HTTP forbids";
            }
            String value = field.getValue();
            room -= field.getName().length() + (value == null ? 0 : value.length()) + 4;
            if (room < 0) {
                return "the answer's header '" + field.getName() + "' makes its head longer than Berth's limit";
            }
        }
        return null;
    }

    private Content.Sink pass() {
        HttpFields.Mutable headers = HeaderTable.of(this);
        lookup.answer().contentType = headers.get(HttpHeader.CONTENT_TYPE);
        if (!HeaderTable.has(headers, HttpHeader.SERVER)) {
            headers.add(ServerBanner.field(lookup.settings()));
        }
        return getWrapped();
    }

    /** Settles the headers, and returns where the body goes. */
    private Content.Sink begin(long lengthIfWhole) {
        ResponseHead head = new ResponseHead(decision, getRequest(), getWrapped(), lengthIfWhole);
        List<BodyFilter.Body> bodies = new ArrayList<>();
        for (BodyFilter filter : filters) {
            BodyFilter.Body filtered = filter.begin(head);
            if (filtered != null) {
                bodies.add(filtered);
            }
        }
        HttpFields.Mutable finished = head.finish();
        String fault = faultIn(finished);
        if (fault != null) {
            return refuse(fault);
        }
        publish(finished, head);
        boolean lengthLost = !bodies.isEmpty() && head.length() < 0;
        // For HEAD, only a body that has come whole can show its filtered length.
        if (head.status == HttpStatus.NOT_MODIFIED_304
                || (lengthLost && getRequest().getMethod().equals("HEAD") && (lengthIfWhole <= 0 || head.relayed))) {
            return this::writeWithoutLength;
        }
        Content.Sink sink = lengthLost ? this::writeWithLengthIfWhole : getWrapped();
        for (int i = bodies.size() - 1; i >= 0; i--) {
            sink = bodies.get(i).into(sink);
        }
        return sink;
    }

    private void writeWithLengthIfWhole(boolean last, @Nullable ByteBuffer content, Callback callback) {
        if (last && !isCommitted()) {
            HeaderTable.of(this).put(HttpHeader.CONTENT_LENGTH, BufferUtil.length(content));
        }
        getWrapped().write(last, content, callback);
    }

    private void publish(HttpFields.Mutable finished, ResponseHead head) {
        if (!head.relayed || !finished.contains(HttpHeader.SERVER)) {
            finished.put(ServerBanner.field(lookup.settings()));
        }
        if (lookup.env().containsKey(NO_KEEP_ALIVE) && head.status != HttpStatus.SWITCHING_PROTOCOLS_101) {
            finished.put(HttpHeader.CONNECTION, HttpHeaderValue.CLOSE);
        }
        boolean sparse = head.status == HttpStatus.NOT_MODIFIED_304
                && lookup.site().configuration().dialect() == Dialect.HTTPD_2_2;
        HttpFields.Mutable headers = HeaderTable.of(getWrapped());
        HttpField date = headers.getField(HttpHeader.DATE);
        // No rule changes the Date, be it Jetty's or a back end's.
        headers.clear();
        if (date != null && !date.equals(headers.getField(HttpHeader.DATE))) {
            headers.put(date);
        }
        for (int i = 0; i < finished.size(); i++) {
            HttpField field = finished.getField(i);
            if (field.getHeader() != HttpHeader.DATE && (!sparse || KEPT_BY_2_2.contains(field.getLowerCaseName()))) {
                headers.add(field);
            }
        }
    }

    /** Jetty would give an answer that ends with its first write a length of 0, which here would be untrue. */
    private void writeWithoutLength(boolean last, @Nullable ByteBuffer content, Callback callback) {
        if (last && !isCommitted()) {
            getWrapped()
                    .write(
                            false,
                            null,
                            Callback.from(() -> getWrapped().write(true, content, callback), callback::failed));
        } else {
            getWrapped().write(last, content, callback);
        }
    }

    /** Fails every write, so that nothing is sent without the headers that should have gone with it. */
    private Content.Sink refuse(String cause) {
        Settings settings = lookup.settings();
        Origin origin = settings.origin(
                settings.has(HeaderSettings.RESPONSE) ? HeaderSettings.RESPONSE : HeaderSettings.ALWAYS);
        int status = lookup.refuse(HttpStatus.INTERNAL_SERVER_ERROR_500, "headers", origin, cause)
                .code();
        lookup.answer().alwaysHeaders.clear();
        if (getRequest().setAttribute(REFUSED, true) != null) {
            // The 500 page has failed in its turn, so all that is left is its status.
            setStatus(status);
            getHeaders().clear().put(ServerBanner.field(settings)).put(HttpHeader.CONNECTION, HttpHeaderValue.CLOSE);
            return (last, content, callback) -> getWrapped().write(last, null, callback);
        }
        return (last, content, callback) -> callback.failed(new HttpException.RuntimeException(status));
    }
}
