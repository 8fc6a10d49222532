package dev.berth.server.ground.connection;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpParser;
import org.jspecify.annotations.Nullable;

/**
 * Reads the ordinary header lines at the end of a request's head in one sweep. Jetty's parser takes a byte at a time,
 * which for a browser's 500 bytes costs more than deciding does. Any line that frames the message, or that is in the
 * least unusual, is left to Jetty together with all before it, so what is refused stays Jetty's decision.
 *
 * @param from the offset of the first line that was read
 * @param to the offset of the empty line that ends the head
 */
record PlainFields(List<HttpField> fields, int from, int to) {
    private static final boolean[] IN_NAME = new boolean[256];

    /** Browsers of one kind all send the same lines. One copy for all connections stays in the processor's cache. */
    private static final AtomicReferenceArray<@Nullable Line> COMMON = new AtomicReferenceArray<>(1024);

    private static final int LONGEST_COMMON = 256;

    static {
        for (char c = '!'; c <= '~'; c++) {
            IN_NAME[c] = "\"(),/:;<=>?@[\\]{}".indexOf(c) < 0;
        }
    }

    /** A line with its CRLF, and its field unless it is left to Jetty. */
    @SuppressWarnings("ArrayRecordComponent") // Lines are never compared with each other.
    record Line(byte[] bytes, @Nullable HttpField field) {
        boolean standsAt(byte[] head, int at, int length) {
            return at + bytes.length <= length && Arrays.equals(bytes, 0, bytes.length, head, at, at + bytes.length);
        }

        boolean isPersonal() {
            return field != null
                    && (field.getHeader() == HttpHeader.COOKIE || field.getHeader() == HttpHeader.AUTHORIZATION);
        }
    }

    /**
     * Takes bytes that start at the first header line. Null unless they hold the whole head, ended by CRLF.
     *
     * @param earlier the first lines of the connection's last request, most of which a client sends again; it is updated
     */
    static @Nullable PlainFields read(byte[] head, int length, @Nullable Line[] earlier, HttpParser maker) {
        List<HttpField> fields = new ArrayList<>(16);
        int from = 0;
        for (int index = 0, at = 0; at + 1 < length; index++) {
            if (head[at] == '\r') {
                return head[at + 1] == '\n' ? new PlainFields(fields, from, at) : null;
            }
            Line line = index < earlier.length ? earlier[index] : null;
            if (line == null || !line.standsAt(head, at, length)) {
                line = line(head, at, length, maker);
                if (line == null) {
                    return null;
                }
                if (index < earlier.length) {
                    earlier[index] = line;
                }
            }
            at += line.bytes().length;
            if (line.field() == null) {
                fields.clear();
                from = at;
            } else {
                fields.add(line.field());
            }
        }
        return null;
    }

    private static @Nullable Line line(byte[] head, int from, int length, HttpParser maker) {
        int colon = endOfName(head, from, length);
        int end = endOfValue(head, colon, length);
        if (colon == from || end + 1 >= length || head[colon] != ':' || head[end] != '\r' || head[end + 1] != '\n') {
            return null;
        }
        int slot = end - from > LONGEST_COMMON ? -1 : hash(head, from, end) & (COMMON.length() - 1);
        Line common = slot < 0 ? null : COMMON.get(slot);
        if (common != null && common.standsAt(head, from, length)) {
            return common;
        }
        Line line = new Line(Arrays.copyOfRange(head, from, end + 2), field(head, from, colon, end, maker));
        if (slot >= 0 && !line.isPersonal()) {
            COMMON.lazySet(slot, line);
        }
        return line;
    }

    private static int hash(byte[] head, int from, int to) {
        int hash = 0;
        for (int at = from; at < to; at++) {
            hash = 31 * hash + head[at];
        }
        return hash ^ (hash >>> 16);
    }

    private static int endOfName(byte[] head, int from, int length) {
        int at = from;
        while (at < length && IN_NAME[head[at] & 0xff]) {
            at++;
        }
        return at;
    }

    /** Stops at a control character, a tab included, and at any byte outside ASCII. */
    private static int endOfValue(byte[] head, int from, int length) {
        int at = from;
        while (at < length && head[at] >= ' ' && head[at] != 0x7f) {
            at++;
        }
        return at;
    }

    /** Null for a line that Jetty's parser must see. */
    private static @Nullable HttpField field(byte[] head, int line, int colon, int end, HttpParser maker) {
        int value = colon + 2;
        if (value >= end || head[colon + 1] != ' ' || head[value] == ' ' || head[end - 1] == ' ') {
            return null;
        }
        String name = new String(head, line, colon - line, StandardCharsets.ISO_8859_1);
        HttpHeader header = HttpHeader.CACHE.get(name);
        if (header == HttpHeader.HOST
                || header == HttpHeader.CONTENT_LENGTH
                || header == HttpHeader.TRANSFER_ENCODING) {
            return null;
        }
        return maker.newHttpField(
                header,
                header == null ? name : header.asString(),
                new String(head, value, end - value, StandardCharsets.ISO_8859_1));
    }
}
