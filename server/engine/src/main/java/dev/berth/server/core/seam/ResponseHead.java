package dev.berth.server.core.seam;

import dev.berth.config.expr.Condition;
import dev.berth.config.expr.StringExpression;
import dev.berth.server.core.expr.Expressions;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Target;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/**
 * An answer's head while rules work on it, laid out as httpd keeps it: two tables of headers, and beside them the
 * media type, encoding and languages of a file, which Header lines mostly cannot see.
 */
public final class ResponseHead {
    private static final int ROOM_FOR_RULES = 6;

    public final Lookup lookup;
    public final Request request;
    public final Target target;
    public final HttpFields.Mutable headers;
    public final HttpFields.Mutable always;

    /** Whether a back end or an app made the answer. */
    public final boolean relayed;

    /** See {@link Target#flushesEachPart}. */
    public final boolean flushed;
    /** Whether Berth has cut ranges out of a file, which httpd does only after all rules have run. */
    public final boolean partial;

    /** The status as rules see it. */
    public final int status;

    /** Whether it is an error page or an ErrorDocument's text, which get only the "always" headers. */
    public final boolean madeUp;

    private final Response response;
    private long wholeLength;
    private final @Nullable HttpField typeField;
    private final @Nullable String firstType;
    private @Nullable HttpField fileEncoding;
    private final @Nullable HttpField fileLanguages;
    private @Nullable HttpField length;

    /** Takes the length of the first write if that is also the last, else -1. */
    public ResponseHead(Decision decision, Request request, Response response, long wholeLength) {
        this.lookup = decision.lookup();
        this.request = request;
        this.response = response;
        this.target = decision.target();
        this.madeUp = decision.target().isMadeUp(lookup.answer().status);
        this.wholeLength = wholeLength;
        HttpFields given = HeaderTable.of(response);
        this.headers = HttpFields.build(given.size() + ROOM_FOR_RULES).add(given);
        this.always = lookup.answer().alwaysHeaders;
        this.relayed = decision.target().isRelayed();
        this.flushed = decision.target().flushesEachPart();
        this.partial =
                (!relayed || lookup.answer().fileInstead) && response.getStatus() == HttpStatus.PARTIAL_CONTENT_206;
        this.status = partial || response.getStatus() == 0 ? HttpStatus.OK_200 : response.getStatus();
        this.length = headers.getField(HttpHeader.CONTENT_LENGTH);
        this.typeField = relayed ? headers.getField(HttpHeader.CONTENT_TYPE) : take(HttpHeader.CONTENT_TYPE);
        this.fileEncoding =
                relayed || lookup.answer().contentEncoding == null ? null : take(HttpHeader.CONTENT_ENCODING);
        this.fileLanguages =
                relayed || lookup.answer().contentLanguages.isEmpty() ? null : take(HttpHeader.CONTENT_LANGUAGE);
        if (relayed || madeUp || !lookup.route().fileInfo.isFile()) {
            lookup.answer().contentType = typeField == null ? null : typeField.getValue();
        }
        this.firstType = lookup.answer().contentType;
    }

    private @Nullable HttpField take(HttpHeader header) {
        HttpField field = headers.getField(header);
        headers.remove(header);
        return field;
    }

    public @Nullable String type() {
        return lookup.answer().contentType;
    }

    public void type(@Nullable String type) {
        lookup.answer().contentType = type;
    }

    /** The media type with no parameters; empty if there is none. */
    public String bareType() {
        return lookup.answer().bareType();
    }

    public boolean isEncoded() {
        return encodes(fileEncoding)
                || encodes(headers.getField(HttpHeader.CONTENT_ENCODING))
                || encodes(always.getField(HttpHeader.CONTENT_ENCODING));
    }

    private static boolean encodes(@Nullable HttpField field) {
        return field != null && !field.getValue().matches("identity|7bit|8bit|binary|");
    }

    /** The Content-Encoding, wherever it stands. */
    public @Nullable String encoding() {
        String own = headers.get(HttpHeader.CONTENT_ENCODING);
        String given = own != null ? own : always.get(HttpHeader.CONTENT_ENCODING);
        return given != null || fileEncoding == null ? given : fileEncoding.getValue();
    }

    /** Takes null for none. */
    public void encoding(@Nullable String encoding) {
        fileEncoding = null;
        always.remove(HttpHeader.CONTENT_ENCODING);
        headers.put(HttpHeader.CONTENT_ENCODING, encoding);
    }

    /** The body's length, if it was declared or the body comes in one piece; else -1. */
    public long length() {
        return length == null ? wholeLength : length.getLongValue();
    }

    public void forgetLength() {
        length = null;
        wholeLength = -1;
        headers.remove(HttpHeader.CONTENT_LENGTH);
    }

    /** For a header that shows only in the body. It is lost if the head has been sent. */
    public void putLate(HttpField field) {
        if (!response.isCommitted() && HeaderTable.isLegal(field)) {
            response.getHeaders().put(field);
        }
    }

    public boolean test(Condition condition) {
        return Expressions.test(condition, lookup, status, headers);
    }

    public String expand(StringExpression expression) {
        return Expressions.expand(expression, lookup, status, headers);
    }

    /** Joins the tables into the headers to send. No rule may change the framing. */
    public HttpFields.Mutable finish() {
        HttpFields.Mutable all = HttpFields.build(always.size() + headers.size() + ROOM_FOR_RULES);
        copyUnlessFraming(always, all);
        copyUnlessFraming(headers, all);
        if (length != null) {
            all.add(length);
        }
        if (lookup.env().containsKey("force-no-vary")) {
            all.remove(HttpHeader.VARY);
        }
        HeaderTable.tidyVary(all);
        if (status != HttpStatus.NOT_MODIFIED_304 && status != HttpStatus.NO_CONTENT_204) {
            describeContent(all);
        }
        return all;
    }

    private static void copyUnlessFraming(HttpFields from, HttpFields.Mutable to) {
        for (int i = 0; i < from.size(); i++) {
            HttpField field = from.getField(i);
            if (field.getHeader() != HttpHeader.TRANSFER_ENCODING && field.getHeader() != HttpHeader.CONTENT_LENGTH) {
                to.add(field);
            }
        }
    }

    private void describeContent(HttpFields.Mutable all) {
        String type = type();
        // A page that Berth made up, or a bundle of ranges, is not what the rules were written for.
        boolean fixed = madeUp || (partial && !all.contains(HttpHeader.CONTENT_RANGE));
        if (typeField != null && (fixed || Objects.equals(type, firstType))) {
            all.put(typeField);
        } else if (type != null) {
            all.put(HttpHeader.CONTENT_TYPE, type);
        }
        if (fileEncoding != null) {
            all.put(fileEncoding);
        }
        if (fileLanguages != null) {
            Set<String> languages = new LinkedHashSet<>(HeaderTable.items(fileLanguages.getValue()));
            languages.addAll(HeaderTable.items(Objects.requireNonNullElse(all.get(HttpHeader.CONTENT_LANGUAGE), "")));
            all.put(HttpHeader.CONTENT_LANGUAGE, String.join(",", languages));
        }
    }
}
