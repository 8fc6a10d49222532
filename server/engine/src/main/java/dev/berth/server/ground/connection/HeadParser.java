package dev.berth.server.ground.connection;

import java.nio.ByteBuffer;
import java.util.List;
import org.eclipse.jetty.http.HttpCompliance;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpParser;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.NanoTime;
import org.jspecify.annotations.Nullable;

/**
 * Jetty's parser, made to give up the bytes of a request line, to unfold headers only where that is safe, and to pass
 * over what can be read in one sweep.
 */
final class HeadParser extends HttpParser {
    private static final int HTTP = 'H' << 24 | 'T' << 16 | 'T' << 8 | 'P';

    private static final int MOST_COPIED = 4096;
    private static final ThreadLocal<byte[]> COPY = ThreadLocal.withInitial(() -> new byte[MOST_COPIED]);

    private final int longestHead;

    private ByteBuffer buffer = BufferUtil.EMPTY_BUFFER;
    private int start;
    private int end;

    /** The part of the request line that came in earlier reads. */
    private @Nullable StringBuilder earlier;

    /** What is wrong with a request line whose end is still to come. */
    private @Nullable HttpException fault;

    private boolean folded;

    /** The longest head that no limit on a header can concern, so that its bytes need not be counted. */
    private int harmlessBytes;

    private final PlainFields.Reader plainReader = new PlainFields.Reader(this);
    private boolean inFields;
    private List<HttpField> plainFields = List.of();

    /** How much has been read of a head that Jetty does not get to see; 0 for any other. */
    private int sweptBytes;

    private long sweptNanos;

    HeadParser(RequestHandler handler, HttpConfiguration configuration) {
        super(handler, configuration.getRequestHeaderSize(), configuration.getHttpCompliance());
        longestHead = configuration.getRequestHeaderSize();
        setHeaderCacheSize(configuration.getHeaderCacheSize());
        setHeaderCacheCaseSensitive(configuration.isHeaderCacheCaseSensitive());
    }

    @Override
    public boolean parseNext(ByteBuffer next) {
        buffer = next;
        start = next.position();
        end = next.limit();
        if (isAtEOF() && !next.hasRemaining() && isInLine()) {
            // As to httpd, half a line is no request, and gets no answer.
            return false;
        }
        PlainGet plain = isStart() && fault == null && getHeaderLength() == 0 ? findPlainGet(next) : null;
        boolean handle;
        if (plain != null) {
            handle = announce(plain) || super.parseNext(next);
        } else {
            handle = (fault != null && isInLine()) ? skipLine(fault) : super.parseNext(next);
        }
        if (!isInLine()) {
            earlier = null;
        } else {
            earlier = appendRead(earlier == null ? new StringBuilder() : earlier);
        }
        end = start;
        return handle;
    }

    private @Nullable PlainGet findPlainGet(ByteBuffer next) {
        byte[] head = COPY.get();
        return PlainGet.read(head, copy(next, head), plainReader);
    }

    /** Tells the handler what Jetty would have. */
    private boolean announce(PlainGet head) {
        RequestHandler handler = (RequestHandler) getHandler();
        try {
            sweptNanos = NanoTime.now();
            sweptBytes = head.lineLength();
            handler.messageBegin();
            buffer.position(start + sweptBytes);
            setState(State.HEADER);
            handler.startRequest("GET", head.target(), HttpVersion.HTTP_1_1);
            sweptBytes = head.length();
            buffer.position(start + sweptBytes);
            plainFields = head.fields().fields();
            boolean handle = handler.headerComplete();
            setState(State.CONTENT_END);
            return handle;
        } catch (RuntimeException failed) {
            BufferUtil.clear(buffer);
            badMessage(
                    failed instanceof HttpException refusal
                            ? refusal
                            : new HttpException.RuntimeException(HttpStatus.BAD_REQUEST_400, "Bad Request", failed));
            return false;
        }
    }

    /** Whether the whole head has come at once, and has no body. */
    boolean isSwept() {
        return sweptBytes > 0;
    }

    @Override
    public int getHeaderLength() {
        return sweptBytes + super.getHeaderLength();
    }

    @Override
    public long getBeginNanoTime() {
        return isSwept() ? sweptNanos : super.getBeginNanoTime();
    }

    @Override
    public boolean hasContent() {
        return !isSwept() && super.hasContent();
    }

    private boolean isInLine() {
        return getState().compareTo(State.HEADER) < 0 && (fault != null || !isStart());
    }

    /** Jetty refuses a line at its first wrong byte. Waiting for its end keeps the answer, and the log, the same however the line arrives. */
    @Override
    protected void badMessage(HttpException failure) {
        boolean waits = getState().compareTo(State.HEADER) < 0 && !isLineOver();
        fault = waits ? failure : null;
        if (!waits) {
            super.badMessage(failure);
        }
    }

    private boolean skipLine(HttpException failure) {
        BufferUtil.clear(buffer);
        badMessage(failure);
        return false;
    }

    private boolean isLineOver() {
        StringBuilder read = appendRead(new StringBuilder());
        return read.indexOf("\n") >= 0 || read.length() + (earlier == null ? 0 : earlier.length()) >= longestHead;
    }

    void readPlainFieldsUpTo(int bytes) {
        harmlessBytes = Math.min(bytes, MOST_COPIED);
    }

    @Override
    protected boolean parseFields(ByteBuffer next) {
        boolean first = !inFields;
        inFields = true;
        PlainFields plain = first ? findPlainFields(next) : null;
        if (plain == null) {
            return super.parseFields(next);
        }
        int position = next.position();
        int limit = next.limit();
        try {
            super.parseFields(next.limit(position + plain.from()));
        } finally {
            next.limit(limit);
        }
        plainFields = plain.fields();
        return super.parseFields(next.position(position + plain.to()));
    }

    private @Nullable PlainFields findPlainFields(ByteBuffer next) {
        byte[] head = COPY.get();
        return plainReader.last(head, copy(next, head));
    }

    private int copy(ByteBuffer next, byte[] into) {
        int length = Math.max(0, Math.min(next.remaining(), harmlessBytes - getHeaderLength()));
        next.get(next.position(), into, 0, length);
        return length;
    }

    /** The headers that follow the last one that the handler has been given. To be asked when the head is complete. */
    List<HttpField> takePlainFields() {
        List<HttpField> taken = plainFields;
        plainFields = List.of();
        return taken;
    }

    @Override
    public void reset() {
        fault = null;
        sweptBytes = 0;
        inFields = false;
        plainFields = List.of();
        super.reset();
    }

    /** The request line as bytes, which Jetty has read as UTF-8. Only for the handler, while that line is parsed. */
    String requestLine() {
        String read =
                appendRead(new StringBuilder(earlier == null ? "" : earlier)).toString();
        return read.lines().filter(line -> !line.isEmpty()).findFirst().orElse("");
    }

    /** Empty if the line has fewer. The third is all the rest. */
    static String word(String requestLine, int index) {
        String[] words = requestLine.split(" +", 3);
        return index < words.length ? words[index] : "";
    }

    private StringBuilder appendRead(StringBuilder line) {
        // A parser that fails empties the buffer, but the bytes are still there.
        ByteBuffer whole = buffer.duplicate().clear();
        for (int i = start; i < end; i++) {
            line.append((char) (whole.get(i) & 0xff));
        }
        return line;
    }

    @Override
    protected void checkViolation(HttpCompliance.Violation violation) {
        if (violation == HttpCompliance.Violation.MULTILINE_FIELD_VALUE) {
            if (buffer.get(buffer.position() - 1) == ':') {
                throw HeadCheck.refusal("A header has no name");
            }
            folded = true;
        }
        super.checkViolation(violation);
    }

    /** Whether the header that has just been parsed took several lines. */
    boolean takeFolded() {
        boolean was = folded;
        folded = false;
        return was;
    }

    /** Whether the line that has just been parsed is known to end in "HTTP/x.y" in capitals. Jetty takes any case. */
    boolean sawUsualVersion() {
        int at = buffer.position() - "HTTP/1.1\r\n".length();
        return at >= start && buffer.getInt(at) == HTTP;
    }
}
