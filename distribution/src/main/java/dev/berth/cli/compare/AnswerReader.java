package dev.berth.cli.compare;

import dev.berth.config.text.Octets;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;
import org.eclipse.jetty.http.HttpCompliance;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpParser;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** Reads one response with Jetty's parser, keeping the start of its body. */
final class AnswerReader implements HttpParser.ResponseHandler {
    static final int MOST_BYTES = 1 << 20;
    private static final int MOST_HEAD_BYTES = 256 << 10;

    private final HttpParser parser = new HttpParser(this, MOST_HEAD_BYTES, HttpCompliance.LEGACY);
    private final Map<String, List<String>> headers = new TreeMap<>();
    private final ByteArrayOutputStream body = new ByteArrayOutputStream();
    private final boolean head;
    private int status;
    private boolean complete;
    private @Nullable IOException failure;

    AnswerReader(boolean head) {
        this.head = head;
        parser.setHeaderCacheCaseSensitive(true);
        parser.setHeadResponse(head);
    }

    Answer read(InputStream in, long deadlineNanos, @Nullable String certificate) throws IOException {
        byte[] chunk = new byte[16 << 10];
        while (!complete && body.size() < MOST_BYTES) {
            if (System.nanoTime() - deadlineNanos > 0) {
                throw new SocketTimeoutException();
            }
            int count = in.read(chunk);
            if (count < 0) {
                parser.atEOF();
            }
            parse(ByteBuffer.wrap(chunk, 0, Math.max(count, 0)));
            if (failure != null || (count < 0 && !complete)) {
                throw failure != null ? failure : new EOFException();
            }
        }
        return new Answer(status, headers, content(), certificate);
    }

    private void parse(ByteBuffer bytes) {
        // An interim answer, such as 103, is followed by the real one.
        while (parser.parseNext(bytes) && !complete && failure == null) {
            parser.reset();
            parser.setHeadResponse(head);
            headers.clear();
        }
    }

    private String content() {
        byte[] bytes = Arrays.copyOf(body.toByteArray(), Math.min(body.size(), MOST_BYTES));
        if (List.of("gzip").equals(headers.get("content-encoding"))) {
            try (InputStream unpacked = new GZIPInputStream(new ByteArrayInputStream(body.toByteArray()))) {
                return Octets.of(unpacked.readNBytes(MOST_BYTES));
            } catch (IOException notGzip) {
                return Octets.of(bytes);
            }
        }
        return Octets.of(bytes);
    }

    @Override
    public void startResponse(HttpVersion version, int code, String reason) {
        status = code;
    }

    @Override
    public void parsedHeader(HttpField field) {
        headers.computeIfAbsent(field.getLowerCaseName(), name -> new ArrayList<>())
                .add(field.getValue());
    }

    @Override
    public boolean headerComplete() {
        return false;
    }

    @Override
    public boolean content(ByteBuffer part) {
        body.writeBytes(BufferUtil.toArray(part));
        return false;
    }

    @Override
    public boolean contentComplete() {
        return false;
    }

    @Override
    public boolean messageComplete() {
        complete = !HttpStatus.isInformational(status);
        return true;
    }

    @Override
    public void earlyEOF() {
        failure = new EOFException();
    }

    @Override
    public void badMessage(HttpException cause) {
        failure = new ProtocolException(cause.getReason());
    }
}
