package dev.berth.server.core.body;

import dev.berth.config.access.AccessSettings;
import dev.berth.config.model.Dialect;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** LimitRequestBody. */
public final class BodyLimit {
    private static final long HTTPD_2_4_DEFAULT = 1L << 30;

    private BodyLimit() {}

    /** For a declared length. */
    public static Outcome check(Lookup lookup) {
        long length = lookup.incoming().headers().getLongField(HttpHeader.CONTENT_LENGTH);
        if (length <= 0
                || lookup.isSubrequest()
                || lookup.answer().status != HttpStatus.OK_200
                || length <= limit(lookup)) {
            return Outcome.NEXT;
        }
        return tooLong(lookup);
    }

    /** For a body whose length shows only as it is read: reading past the limit fails with an HttpException of 413. */
    public static Request wrap(Lookup lookup, Request request) {
        boolean counted = mayHaveBody(lookup, request) && request.getLength() < 0 && limit(lookup) < Long.MAX_VALUE;
        return counted ? new Counted(request, lookup, limit(lookup)) : request;
    }

    /** For an answer that takes no interest in the body: it is read first, since it may be too long, slow or broken. */
    public static void discardThen(Exchange exchange, Runnable answer) {
        if (!mayHaveBody(exchange.lookup(), exchange.request())) {
            answer.run();
            return;
        }
        Content.Source.consumeAll(exchange.request(), Callback.from(() -> exchange.dispatch(answer), failure -> {
            if (failure instanceof HttpException refused) {
                exchange.fail(new Target.Status(refused.getCode()));
            } else if (failure instanceof TimeoutException) {
                exchange.fail(new Target.Status(HttpStatus.REQUEST_TIMEOUT_408));
            } else {
                exchange.callback().failed(failure);
            }
        }));
    }

    /** An error document does not get the body. From HTTP/2 on, no header need announce one. */
    public static boolean mayHaveBody(Lookup lookup, Request request) {
        long length = request.getLength();
        if (lookup.answer().status != HttpStatus.OK_200 || length >= 0) {
            return lookup.answer().status == HttpStatus.OK_200 && length > 0;
        }
        return request.getConnectionMetaData().getHttpVersion().getVersion() < 20
                ? HeaderTable.has(request.getHeaders(), HttpHeader.TRANSFER_ENCODING)
                : lookup.settings().has(AccessSettings.BODY_LIMIT)
                        || request.getMethod().equals("POST");
    }

    /** The status for a body that was too long, too slow or broken. */
    public static int statusFor(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof HttpException refused) {
                return refused.getCode();
            }
            if (cause instanceof TimeoutException) {
                return HttpStatus.REQUEST_TIMEOUT_408;
            }
        }
        return HttpStatus.BAD_REQUEST_400;
    }

    /** As in httpd, what goes to another server has no limit; so an app, which was one, has none by default. */
    private static long limit(Lookup lookup) {
        boolean app = lookup.route().destination instanceof Target.App;
        if (!app
                && (lookup.route().destination != null
                        || (lookup.route().handler != null
                                && lookup.route().handler.startsWith("proxy:")))) {
            return Long.MAX_VALUE;
        }
        Long limit = lookup.settings().find(AccessSettings.BODY_LIMIT);
        if (limit == null) {
            boolean old = lookup.site().configuration().dialect() == Dialect.HTTPD_2_2;
            return app || old ? Long.MAX_VALUE : HTTPD_2_4_DEFAULT;
        }
        return limit == 0 ? Long.MAX_VALUE : limit;
    }

    private static Target.Status tooLong(Lookup lookup) {
        return lookup.refuse(
                HttpStatus.PAYLOAD_TOO_LARGE_413,
                "core",
                lookup.settings().origin(AccessSettings.BODY_LIMIT),
                "the request's body is longer than the limit of " + limit(lookup) + " bytes");
    }

    private static final class Counted extends Request.Wrapper {
        private final Lookup lookup;
        private long left;
        private Content.@Nullable Chunk failure;

        Counted(Request request, Lookup lookup, long limit) {
            super(request);
            this.lookup = lookup;
            this.left = limit;
        }

        @Override
        public Content.@Nullable Chunk read() {
            if (failure != null) {
                return failure;
            }
            Content.Chunk chunk = super.read();
            left -= chunk == null ? 0 : chunk.remaining();
            if (chunk == null || left >= 0) {
                return chunk;
            }
            chunk.release();
            Throwable refusal =
                    new HttpException.RuntimeException(tooLong(lookup).code());
            failure = Content.Chunk.from(refusal, true);
            return failure;
        }
    }
}
