package dev.berth.server.proxy.gateway;

import dev.berth.config.proxy.BackendUrl;
import dev.berth.config.proxy.ProxySettings;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Methods;
import dev.berth.server.core.upstream.Codec;
import dev.berth.server.core.upstream.FastCgi;
import dev.berth.server.core.upstream.RequestBody;
import dev.berth.server.core.upstream.ScriptConnection;
import dev.berth.server.core.upstream.Uwsgi;
import dev.berth.server.proxy.call.Attempt;
import dev.berth.server.proxy.client.Line;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jetty.http.HttpDateTime;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** One attempt to have a FastCGI, SCGI or uwsgi server answer, on a connection of its own, as in httpd. */
public final class GatewayCall implements ScriptConnection.Listener {
    /** The rest of a script's headers are on httpd's "always" list. */
    private static final Set<HttpHeader> ORDINARY = EnumSet.of(
            HttpHeader.CONTENT_TYPE,
            HttpHeader.LOCATION,
            HttpHeader.CONTENT_RANGE,
            HttpHeader.ETAG,
            HttpHeader.LAST_MODIFIED,
            HttpHeader.DATE,
            HttpHeader.SERVER);

    /** A script has no say in how its answer is framed. */
    private static final Set<HttpHeader> FRAMING = EnumSet.of(
            HttpHeader.CONTENT_LENGTH, HttpHeader.TRANSFER_ENCODING, HttpHeader.CONNECTION, HttpHeader.KEEP_ALIVE);

    private final Attempt attempt;
    private final Line line;
    private final Lookup lookup;
    private final BackendUrl url;
    private final Codec codec;

    public GatewayCall(Attempt attempt, Line line) {
        this.attempt = attempt;
        this.line = line;
        this.lookup = attempt.lookup();
        this.url = attempt.backend().url();
        if (url.isFastCgi()) {
            // fail2ban looks for these words.
            codec = new FastCgi(
                    text -> attempt.log("proxy_fcgi", "AH01071: Got error '" + text.strip() + "'"),
                    FastCgi.Style.PIECEMEAL);
        } else {
            codec = url.isScgi() ? new Scgi() : new Uwsgi(lookup.request().method);
        }
    }

    public void send() {
        RequestBody body = attempt.body();
        List<ByteBuffer> beginning;
        try {
            beginning = codec.begin(GatewayVariables.of(lookup, url, body.exists() ? body.getLength() : -1));
        } catch (ProtocolException unsendable) {
            attempt.failed(HttpStatus.INTERNAL_SERVER_ERROR_500, unsendable);
            return;
        }
        line.dial(
                attempt.backend().connectTimeout(lookup.settings()),
                endPoint -> {
                    endPoint.setIdleTimeout(
                            attempt.backend().timeout(lookup.settings()).toMillis());
                    var connection =
                            new ScriptConnection(endPoint, line.server().getThreadPool(), codec, beginning, body, this);
                    attempt.onClientLoss(connection::fail);
                    return connection;
                },
                attempt::unreachable);
    }

    @Override
    public void answered(Codec.Head head, Content.Source content) {
        int status = head.status() != 0 ? head.status() : lookup.answer().status;
        if (url.isUwsgi()) {
            HttpFields.Mutable headers = HttpFields.build(head.fields());
            headers.remove(EnumSet.of(HttpHeader.TRANSFER_ENCODING, HttpHeader.CONNECTION, HttpHeader.KEEP_ALIVE));
            attempt.answer(status, headers, content);
            return;
        }
        HttpFields.Mutable fields = HttpFields.build(head.fields());
        String elsewhere = url.isScgi() && status == HttpStatus.OK_200 ? takeRedirect(fields) : null;
        HttpFields.Mutable headers = sort(fields);
        if (elsewhere != null) {
            Content.Source.consumeAll(content, Callback.NOOP);
            attempt.exchange().redirect(elsewhere);
            return;
        }
        if (head.status() == 0 && status == HttpStatus.OK_200 && isUnchanged(fields)) {
            status = HttpStatus.NOT_MODIFIED_304;
            headers.remove(HttpHeader.CONTENT_TYPE);
        }
        if (HttpStatus.hasNoBody(status) && status != HttpStatus.PARTIAL_CONTENT_206) {
            // The script runs to its end, unheard.
            Content.Source.consumeAll(content, Callback.NOOP);
            attempt.answer(status, headers, Content.Source.from(BufferUtil.EMPTY_BUFFER));
        } else {
            attempt.answer(status, headers, content);
        }
    }

    @Override
    public void failed(Throwable cause) {
        attempt.failed(codec.statusFor(cause), cause);
    }

    /** ProxySCGIInternalRedirect: the path on this site that is to answer instead, if the script names one. */
    private @Nullable String takeRedirect(HttpFields.Mutable fields) {
        String name = lookup.settings().get(ProxySettings.SCGI_REDIRECT);
        String path = fields.get(name);
        if (path == null || !path.startsWith("/")) {
            return null;
        }
        fields.remove(name);
        return path;
    }

    private HttpFields.Mutable sort(HttpFields fields) {
        boolean trusted = lookup.env().containsKey("ap_trust_cgilike_cl");
        HttpFields.Mutable ordinary = HttpFields.build();
        for (HttpField field : fields) {
            HttpHeader header = field.getHeader();
            if (ORDINARY.contains(header) || (trusted && header == HttpHeader.CONTENT_LENGTH)) {
                ordinary.put(field);
            } else if (!FRAMING.contains(header)) {
                lookup.answer().alwaysHeaders.add(field);
            }
        }
        return ordinary;
    }

    private boolean isUnchanged(HttpFields answer) {
        if (!Methods.isGet(lookup.request().method)) {
            return false;
        }
        HttpFields asked = lookup.request().headers;
        String tag = answer.get(HttpHeader.ETAG);
        if (asked.contains(HttpHeader.IF_NONE_MATCH)) {
            return tag != null
                    && asked.getCSV(HttpHeader.IF_NONE_MATCH, true).stream()
                            .anyMatch(known -> known.replace("W/", "").equals(tag.replace("W/", "")));
        }
        String since = asked.get(HttpHeader.IF_MODIFIED_SINCE);
        String modified = answer.get(HttpHeader.LAST_MODIFIED);
        long changed = since == null || modified == null ? -1 : HttpDateTime.parseToEpoch(modified);
        return changed >= 0 && changed <= HttpDateTime.parseToEpoch(since);
    }
}
