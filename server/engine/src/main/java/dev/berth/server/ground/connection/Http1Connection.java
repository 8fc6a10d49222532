package dev.berth.server.ground.connection;

import dev.berth.config.connection.ConnectionSettings;
import dev.berth.config.connection.ReadTimeout;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.ground.http.GuardedHeaders;
import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.vhost.VirtualHost;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpCompliance;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpParser;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.internal.HttpConnection;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable.InvocationType;
import org.jspecify.annotations.Nullable;

/**
 * Jetty's HTTP/1 connection with httpd's limits, deadlines and keep-alive rules. It keeps the target as it was sent,
 * since Jetty refuses or alters some that httpd serves.
 */
final class Http1Connection extends HttpConnection {
    /** A request may be on its way when the listener closes. */
    private static final long DRAIN_MILLIS = 200;

    private final ConnectionFacts link;
    private final HeadRules rules;
    private final HeadCheck check;
    private final ReadDeadline deadline;

    /** Whether some of a request has arrived and its answer is not yet complete. */
    private volatile boolean busy;

    private @Nullable Stream stream;

    /** Whether the last request had no body and nothing came after it, so that Jetty holds no input. */
    private boolean drained;

    private long bytesOfEarlierAnswers;
    private final Executor resumer = this::resume;
    private final Callback readable =
            Callback.from(InvocationType.NON_BLOCKING, this::onFillable, this::onFillInterestedFailed);

    Http1Connection(Connector connector, EndPoint endPoint, ConnectionFacts link) {
        super(link.rules().jetty(), connector, endPoint);
        this.link = link;
        this.rules = link.rules();
        this.check = new HeadCheck(parser(), rules);
        parser().readPlainFieldsUpTo(rules.maxFieldSize());
        this.deadline = new ReadDeadline(connector.getScheduler(), endPoint);
    }

    ConnectionFacts link() {
        return link;
    }

    Incoming incoming(Request request) {
        Stream current = stream;
        return current == null
                ? link.incoming(request, request.getMethod(), "/", getProtocol(), request.getHeaders())
                : link.incoming(request, current.method, current.target, current.protocol, request.getHeaders());
    }

    boolean isBusy() {
        return busy;
    }

    long bytesOfAnswer() {
        return getBytesOut() - bytesOfEarlierAnswers;
    }

    /** HTTP/2 would take the request over as Jetty has read it, and with no body. */
    boolean canChangeProtocol() {
        return link.tls() == null
                && !link.lacksTls()
                && !getParser().isChunking()
                && getParser().getContentLength() <= 0
                && stream != null
                && stream.faithful;
    }

    /** From here on, the rules are those of the site that the request has named. */
    void admit(VirtualHost site, Response response) {
        Stream current = Objects.requireNonNull(stream);
        current.site = site.settings();
        current.response = response;
        long timeout = HeadRules.timeoutMillis(site.settings());
        if (getEndPoint().getIdleTimeout() != timeout) {
            getEndPoint().setIdleTimeout(timeout);
        }
    }

    /** Closes soon if it is between requests. Otherwise Jetty closes it after the answer. */
    void drain() {
        if (!busy) {
            deadline.start(this::drainMillis);
        }
    }

    private long drainMillis() {
        return listener().drainMillis(DRAIN_MILLIS);
    }

    private ListenerConnector listener() {
        return (ListenerConnector) getConnector();
    }

    /**
     * After an answer from another thread, Jetty has a pool thread look for the next request, which a client has hardly
     * ever sent by then. With no input in hand, it is cheaper to leave that to the selector.
     */
    @Override
    protected Executor getExecutor() {
        return resumer;
    }

    private void resume(Runnable job) {
        if (equals(job) && drained) {
            drained = false;
            fillInterested(readable);
        } else {
            super.getExecutor().execute(job);
        }
    }

    @Override
    public void onOpen() {
        awaitHead();
        super.onOpen();
    }

    @Override
    public void onClose(Throwable cause) {
        deadline.destroy();
        super.onClose(cause);
    }

    private void awaitHead() {
        ReadTimeout timeout = rules.headerTimeout();
        if (timeout.isLimited()) {
            deadline.start(() -> timeout.millisAfter(getParser().getHeaderLength()));
        } else {
            deadline.stop();
        }
    }

    /** Called when a body is read and none of it is there. */
    @Override
    public void asyncReadFillInterested() {
        Settings site = stream == null ? null : stream.site;
        ReadTimeout timeout = site == null ? ReadTimeout.NONE : site.get(ConnectionSettings.BODY_TIMEOUT);
        if (timeout.isLimited() && !deadline.isRunning()) {
            deadline.start(() -> timeout.millisAfter(getParser().getContentRead()));
        }
        super.asyncReadFillInterested();
    }

    @Override
    public boolean onIdleExpired(TimeoutException timeout) {
        if (busy && !getParser().inHeaderState() && deadline.expire()) {
            return false;
        }
        // KeepAliveTimeout may well be longer than Timeout.
        boolean keptAlive = !busy && getMessagesIn() > 0 && deadline.isRunning();
        return !keptAlive && super.onIdleExpired(timeout);
    }

    @Override
    public void onFillInterestedFailed(Throwable cause) {
        if (cause instanceof TimeoutException && busy && getParser().inHeaderState()) {
            deadline.stop();
            getParser().close();
            getParser().getHandler().badMessage(new HttpException.RuntimeException(HttpStatus.REQUEST_TIMEOUT_408));
        } else if (cause instanceof TimeoutException) {
            getEndPoint().close();
        } else {
            super.onFillInterestedFailed(cause);
        }
    }

    @Override
    protected HttpParser newHttpParser(HttpCompliance compliance) {
        // Jetty has made the handler by now but keeps it to itself; the stock parser gives it away.
        HttpParser stock = super.newHttpParser(compliance);
        return new HeadParser((HttpParser.RequestHandler) stock.getHandler(), getHttpConfiguration());
    }

    @Override
    protected RequestHandler newRequestHandler() {
        return new Events();
    }

    @Override
    protected HttpStreamOverHTTP1 newHttpStream(String method, String uri, HttpVersion version) {
        Stream next;
        try {
            next = new Stream(method, uri, version);
            next.faithful = Octets.isAscii(uri) && (uri.startsWith("/") || uri.equals("*"));
        } catch (IllegalArgumentException notToJettysTaste) {
            next = new Stream(method, "/", version);
        }
        next.target = Octets.isAscii(uri) ? uri : HeadParser.word(parser().requestLine(), 1);
        stream = next;
        return next;
    }

    private HeadParser parser() {
        return (HeadParser) getParser();
    }

    /** What the parser finds, held to httpd's limits. */
    private final class Events extends RequestHandler {
        @Override
        public void messageBegin() {
            super.messageBegin();
            if (!busy && !isRequestBufferEmpty()) {
                busy = true;
                drained = false;
                if (getMessagesIn() > 0 && !parser().isSwept()) {
                    awaitHead();
                }
            }
        }

        @Override
        public void startRequest(String method, String uri, HttpVersion version) {
            boolean unversioned = version == HttpVersion.HTTP_0_9 && !(rules.http09() && method.equals("GET"));
            super.startRequest(method, uri, unversioned ? HttpVersion.HTTP_1_0 : version);
            if (unversioned) {
                throw HeadCheck.refusal("The request line has no version");
            }
            check.line(method, Objects.requireNonNull(stream).target, version);
        }

        @Override
        public void parsedHeader(HttpField field) {
            check.field(field);
            super.parsedHeader(field);
        }

        @Override
        public void parsedTrailer(HttpField field) {
            check.field(field);
            super.parsedTrailer(field);
        }

        @Override
        public boolean headerComplete() {
            deadline.stop();
            for (HttpField field : parser().takePlainFields()) {
                parsedHeader(field);
            }
            boolean handle = super.headerComplete();
            // There is no request if the connection has just changed to HTTP/2.
            Request request = getHttpChannel().getRequest();
            if (request != null) {
                check.joined(request.getHeaders());
            }
            return handle;
        }

        @Override
        public boolean messageComplete() {
            deadline.stop();
            return super.messageComplete();
        }

        @Override
        public void badMessage(HttpException failure) {
            if (stream == null) {
                // Jetty would make a request line up, and the log is to show the real one.
                String line = parser().requestLine();
                super.startRequest("BAD", "/", HttpVersion.HTTP_1_0);
                Objects.requireNonNull(stream).describe(line);
            }
            super.badMessage(
                    switch (failure.getCode()) {
                        case HttpStatus.REQUEST_HEADER_FIELDS_TOO_LARGE_431 ->
                            HeadCheck.refusal("The headers are too large");
                        case HttpStatus.HTTP_VERSION_NOT_SUPPORTED_505, HttpStatus.UPGRADE_REQUIRED_426 ->
                            HeadCheck.refusal("The protocol is not spoken here");
                        default -> failure;
                    });
        }
    }

    /** One request and its answer. */
    private final class Stream extends HttpStreamOverHTTP1 {
        private String method;
        private String target;
        private String protocol;
        private @Nullable Settings site;
        private @Nullable Response response;
        private final ConnectionWishes wishes = new ConnectionWishes();
        private int status;
        private boolean faithful;

        Stream(String method, String uri, HttpVersion version) {
            super(method, uri, version);
            this.method = method;
            this.target = uri;
            this.protocol = version.asString();
        }

        void describe(String requestLine) {
            method = HeadParser.word(requestLine, 0);
            target = HeadParser.word(requestLine, 1);
            protocol = HeadParser.word(requestLine, 2);
        }

        @Override
        public void parsedHeader(HttpField field) {
            if (!wishes.holdsBack(field) && !isEmptyOptionalHost(field)) {
                super.parsedHeader(field);
            }
        }

        private boolean isEmptyOptionalHost(HttpField field) {
            return field.getHeader() == HttpHeader.HOST
                    && field.getValue().isEmpty()
                    && getHttpVersion() == HttpVersion.HTTP_1_0;
        }

        @Override
        public Runnable headerComplete() {
            for (HttpField upgrade : wishes.upgrades()) {
                super.parsedHeader(upgrade);
            }
            return super.headerComplete();
        }

        @Override
        public void prepareResponse(HttpFields.Mutable headers) {
            if (site == null
                    || response == null
                    || (listener().isHandedOver() && response.getStatus() >= HttpStatus.OK_200)) {
                headers.put(HttpFields.CONNECTION_CLOSE);
            } else if (response.getStatus() >= HttpStatus.OK_200) {
                KeepAlive.mark(site, response, headers, getMessagesIn() - 1, wishes.keepAlive() && isPersistent());
            }
        }

        @Override
        public void send(
                MetaData.Request request,
                MetaData.@Nullable Response head,
                boolean last,
                @Nullable ByteBuffer content,
                Callback callback) {
            status = head == null ? status : head.getStatus();
            super.send(request, head == null ? null : GuardedHeaders.toSend(head), last, content, callback);
        }

        @Override
        public void succeeded() {
            // A head has been refused before its end, or more requests have come than will be answered.
            boolean unread = !getGenerator().isPersistent() && (site == null || !isRequestBufferEmpty());
            if (unread && LingeringConnection.follow(Http1Connection.this, status)) {
                super.succeeded();
                return;
            }
            // The same wait bounds how long a client may take to close after the last answer.
            long millis = (site == null ? Settings.EMPTY : site).get(ConnectionSettings.KEEP_ALIVE_MILLIS);
            long wait = getConnector().isShutdown() ? drainMillis() : Math.max(millis, DRAIN_MILLIS);
            deadline.start(() -> wait);
            stream = null;
            bytesOfEarlierAnswers = getBytesOut();
            drained = isRequestBufferEmpty()
                    && !getParser().hasContent()
                    && !isFillInterested()
                    && getEndPoint().isOpen();
            busy = false;
            super.succeeded();
        }

        /** Jetty also fails a stream whose answer is whole, if some of its request has not been read. */
        @Override
        public void failed(Throwable cause) {
            if (equals(stream) && getGenerator().isEnd() && LingeringConnection.follow(Http1Connection.this, status)) {
                super.succeeded();
            } else {
                super.failed(cause);
            }
        }
    }
}
