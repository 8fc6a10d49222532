package dev.berth.server.core.upstream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpTokens;
import org.jspecify.annotations.Nullable;

/** The lines of one connection's answers, one at a time, however they are cut up on their way. */
final class Lines {
    private static final int USUAL_BYTES = 256;
    private static final int REMEMBERED = 256;

    @SuppressWarnings("ArrayRecordComponent") // They are never compared with each other.
    private record Parsed(byte[] line, HttpField field) {}

    /**
     * Header lines that a thread has parsed, since a back end sends most of them again and again. They are not kept for
     * each connection, because the processor's cache has lost that one's by its next turn.
     */
    private static final ThreadLocal<@Nullable Parsed[]> EARLIER =
            ThreadLocal.withInitial(() -> new Parsed[REMEMBERED]);

    /** The lines that describe an answer and no person. Any other may hold a secret, and is not kept. */
    private static final Set<HttpHeader> IMPERSONAL = EnumSet.of(
            HttpHeader.ACCEPT_RANGES,
            HttpHeader.CACHE_CONTROL,
            HttpHeader.CONNECTION,
            HttpHeader.CONTENT_ENCODING,
            HttpHeader.CONTENT_LENGTH,
            HttpHeader.CONTENT_TYPE,
            HttpHeader.DATE,
            HttpHeader.ETAG,
            HttpHeader.EXPIRES,
            HttpHeader.KEEP_ALIVE,
            HttpHeader.LAST_MODIFIED,
            HttpHeader.SERVER,
            HttpHeader.TRANSFER_ENCODING,
            HttpHeader.VARY);

    private byte[] line = new byte[USUAL_BYTES];
    private int length;
    private int allowance;
    private boolean whole = true;
    private boolean crlf;

    /** Begins a head, a chunk's size or the trailers, each of which may be so long and no longer. */
    void beginPart() {
        allowance = AnswerHead.MOST_BYTES;
        if (line.length > USUAL_BYTES) {
            line = new byte[USUAL_BYTES];
        }
    }

    /** Moves on to the next line. False if its end has not come yet; the input is then used up. */
    boolean next(ByteBuffer input) throws ProtocolException {
        int from = input.position();
        int limit = input.limit();
        int end = from;
        while (end < limit && input.get(end) != '\n') {
            end++;
        }
        length = whole ? 0 : length;
        whole = end < limit;
        int taken = end - from + (whole ? 1 : 0);
        allowance -= taken;
        if (allowance < 0) {
            throw new ProtocolException("its headers are too large");
        }
        if (length + taken > line.length) {
            line = Arrays.copyOf(line, 2 * (length + taken));
        }
        input.get(line, length, taken);
        length += end - from;
        crlf = whole && length > 0 && line[length - 1] == '\r';
        length -= crlf ? 1 : 0;
        return whole;
    }

    /** Of the line, without its end. */
    int length() {
        return length;
    }

    /** A byte of the line, or -1 beyond it. */
    int at(int index) {
        return index < length ? line[index] & 0xff : -1;
    }

    boolean endsWithCrlf() {
        return crlf;
    }

    /** Whether there is no control character but the tab, from the index on. */
    boolean isText(int from) {
        for (int i = from; i < length; i++) {
            if ((line[i] >= 0 && line[i] < ' ' && line[i] != '\t') || line[i] == 0x7f) {
                return false;
            }
        }
        return true;
    }

    int skipBlanks(int from) {
        int index = from;
        while (isBlank(at(index))) {
            index++;
        }
        return index;
    }

    /** The line, which is not empty, as a header. */
    HttpField field() throws ProtocolException {
        if (length > USUAL_BYTES) {
            return parse();
        }
        @Nullable Parsed[] earlier = EARLIER.get();
        int slot = (31 * (31 * length + line[0]) + line[length / 4]) & (REMEMBERED - 1);
        Parsed known = earlier[slot];
        if (known != null && Arrays.equals(known.line(), 0, known.line().length, line, 0, length)) {
            return known.field();
        }
        HttpField field = parse();
        if (IMPERSONAL.contains(field.getHeader())) {
            earlier[slot] = new Parsed(Arrays.copyOf(line, length), field);
        }
        return field;
    }

    /** A space before the name or the colon is refused. */
    private HttpField parse() throws ProtocolException {
        int colon = 0;
        while (colon < length && HttpTokens.getToken(line[colon]).isRfc2616Token()) {
            colon++;
        }
        if (colon == 0 || at(colon) != ':' || !isText(colon)) {
            throw new ProtocolException("it sent a malformed header");
        }
        int from = skipBlanks(colon + 1);
        int to = length;
        while (to > from && isBlank(line[to - 1])) {
            to--;
        }
        String name = new String(line, 0, colon, ISO_8859_1);
        HttpHeader header = HttpHeader.CACHE.get(name);
        return new HttpField(
                header, header == null ? name : header.asString(), new String(line, from, to - from, ISO_8859_1));
    }

    private static boolean isBlank(int octet) {
        return octet == ' ' || octet == '\t';
    }
}
