package dev.berth.server.core.upstream;

import java.io.EOFException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.ListIterator;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.jspecify.annotations.Nullable;

/** Reads one connection's answers. It takes no byte beyond an answer's end, and after a refusal it is of no more use. */
public final class AnswerParser {
    private enum State {
        STATUS,
        HEADERS,
        CONTENT,
        UNTIL_CLOSE,
        CHUNK_SIZE,
        CHUNK,
        CHUNK_END,
        TRAILERS,
        END
    }

    private static final String VERSION = "HTTP/";

    private final Lines lines = new Lines();
    private final boolean anyVersion;
    private State state = State.END;
    private String method = "";
    private boolean http10;
    private int status;
    private HttpFields.@Nullable Mutable fields;
    private boolean persistent;
    private boolean midLine;
    private long left;

    public AnswerParser() {
        this(false);
    }

    /** @param anyVersion whether an answer in HTTP/1's form may name another version */
    AnswerParser(boolean anyVersion) {
        this.anyVersion = anyVersion;
    }

    /** Begins the answer to a request. */
    public void expect(String requestMethod) {
        method = requestMethod;
        enter(State.STATUS);
    }

    /** Null if it needs more input. After an interim head, another follows. */
    public @Nullable AnswerHead head(ByteBuffer input) throws ProtocolException {
        while (lines.next(input)) {
            HttpFields.Mutable headers = fields;
            if (headers == null) {
                statusLine();
            } else if (lines.skipBlanks(0) > 0 && headers.size() > 0) {
                unfoldInto(headers);
            } else if (lines.length() > 0) {
                headers.add(lines.field());
            } else {
                return beginBody(AnswerHead.of(method, http10, status, headers));
            }
        }
        return null;
    }

    /** The next part of the body, as a slice of the input. Null if it needs more input, or {@link #isAtEnd}. */
    public @Nullable ByteBuffer content(ByteBuffer input) throws ProtocolException {
        while (state != State.END && input.hasRemaining()) {
            if (state == State.CONTENT || state == State.CHUNK || state == State.UNTIL_CLOSE) {
                return slice(input);
            }
            midLine = !lines.next(input);
            if (!midLine) {
                lineAmongChunks();
            }
        }
        return null;
    }

    /** The back end has closed the connection, which ends only a body that has no other end. */
    public void closed() throws EOFException {
        if (state != State.UNTIL_CLOSE && (state != State.TRAILERS || midLine)) {
            throw new EOFException();
        }
        persistent = false;
        state = State.END;
    }

    public boolean isAtEnd() {
        return state == State.END;
    }

    /** Whether the answer has ended in a way that allows for another. */
    public boolean isPersistent() {
        return state == State.END && persistent;
    }

    public @Nullable HttpFields trailers() {
        return fields;
    }

    private void enter(State part) {
        state = part;
        fields = null;
        lines.beginPart();
    }

    private void statusLine() throws ProtocolException {
        if (lines.length() == 0) {
            return;
        }
        boolean valid = true;
        for (int i = 0; i < VERSION.length(); i++) {
            valid &= lines.at(i) == VERSION.charAt(i);
        }
        int major = lines.at(VERSION.length());
        int minor = lines.at(VERSION.length() + 2);
        int at = lines.skipBlanks(VERSION.length() + 3);
        valid &= (major == '1' || (anyVersion && isDigit(major))) && lines.at(VERSION.length() + 1) == '.';
        valid &= isDigit(minor) && at > VERSION.length() + 3 && lines.at(at) != '0';
        status = 0;
        for (int end = at + 3; at < end; at++) {
            valid &= isDigit(lines.at(at));
            status = status * 10 + lines.at(at) - '0';
        }
        if (!valid || (at < lines.length() && lines.at(at) != ' ') || !lines.isText(at)) {
            throw new ProtocolException("its answer is not HTTP/1");
        }
        http10 = minor == '0';
        state = State.HEADERS;
        fields = HttpFields.build();
    }

    /** An indented line goes on with the header before it. Like httpd, this joins the two with a space. */
    private void unfoldInto(HttpFields.Mutable headers) throws ProtocolException {
        if (!lines.isText(0)) {
            throw new ProtocolException("it sent a malformed header");
        }
        ListIterator<HttpField> fromEnd = headers.listIterator(headers.size());
        HttpField begun = fromEnd.previous();
        StringBuilder value = new StringBuilder(begun.getValue()).append(' ');
        for (int at = lines.skipBlanks(0); at < lines.length(); at++) {
            value.append((char) lines.at(at));
        }
        fromEnd.set(new HttpField(
                begun.getHeader(), begun.getName(), value.toString().trim()));
    }

    private AnswerHead beginBody(AnswerHead head) {
        left = head.length();
        persistent = head.persistent();
        if (head.isInterim()) {
            enter(State.STATUS);
        } else if (left == AnswerHead.CHUNKED) {
            enter(State.CHUNK_SIZE);
        } else if (left == AnswerHead.UNTIL_CLOSE) {
            enter(State.UNTIL_CLOSE);
        } else {
            enter(left > 0 ? State.CONTENT : State.END);
        }
        return head;
    }

    private ByteBuffer slice(ByteBuffer input) {
        int size = input.remaining();
        if (state != State.UNTIL_CLOSE) {
            size = (int) Math.min(size, left);
            left -= size;
            if (left == 0) {
                state = state == State.CHUNK ? State.CHUNK_END : State.END;
            }
        }
        ByteBuffer part = input.slice(input.position(), size);
        input.position(input.position() + size);
        return part;
    }

    private void lineAmongChunks() throws ProtocolException {
        if (!lines.endsWithCrlf() || (state == State.CHUNK_END && lines.length() > 0)) {
            throw malformedChunk();
        }
        if (state == State.CHUNK_END) {
            enter(State.CHUNK_SIZE);
        } else if (state == State.CHUNK_SIZE) {
            left = chunkSize();
            enter(left > 0 ? State.CHUNK : State.TRAILERS);
        } else if (lines.length() > 0) {
            fields = (fields != null ? fields : HttpFields.build()).add(lines.field());
        } else {
            state = State.END;
        }
    }

    private long chunkSize() throws ProtocolException {
        long size = 0;
        int digits = 0;
        while (HexFormat.isHexDigit(lines.at(digits)) && size <= Long.MAX_VALUE / 16) {
            size = size * 16 + HexFormat.fromHexDigit(lines.at(digits++));
        }
        if (digits == 0 || (lines.skipBlanks(digits) < lines.length() && !isExtension(digits))) {
            throw malformedChunk();
        }
        return size;
    }

    /** A quotation that is still open could be taken to go on in the next line. */
    private boolean isExtension(int from) {
        boolean quoted = false;
        for (int at = from; at < lines.length(); at += quoted && lines.at(at) == '\\' ? 2 : 1) {
            quoted ^= lines.at(at) == '"';
        }
        return !quoted && lines.at(lines.skipBlanks(from)) == ';' && lines.isText(from);
    }

    private static boolean isDigit(int octet) {
        return octet >= '0' && octet <= '9';
    }

    private static ProtocolException malformedChunk() {
        return new ProtocolException("it sent a malformed chunk");
    }
}
