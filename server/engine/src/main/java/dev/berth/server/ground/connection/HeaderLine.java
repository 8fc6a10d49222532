package dev.berth.server.ground.connection;

import dev.berth.config.text.Octets;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.eclipse.jetty.http.HostPortHttpField;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpParser;
import org.jspecify.annotations.Nullable;

/**
 * One header line of a request, with its CRLF.
 *
 * @param field null if the line frames the message or is in the least unusual, and so is Jetty's to judge
 */
@SuppressWarnings("ArrayRecordComponent") // Lines are never compared with each other.
record HeaderLine(byte[] bytes, @Nullable HttpField field) {
    private static final boolean[] IN_NAME = new boolean[256];

    /** Browsers of one kind all send the same lines. One copy for all connections stays in the processor's cache. */
    private static final AtomicReferenceArray<@Nullable HeaderLine> COMMON = new AtomicReferenceArray<>(1024);

    private static final int LONGEST_COMMON = 256;

    /** How the names begin that describe a browser and no person. Any other line may hold a secret, and is not kept. */
    private static final List<String> IMPERSONAL = List.of(
            "host",
            "user-agent",
            "accept",
            "connection",
            "cache-control",
            "pragma",
            "priority",
            "dnt",
            "upgrade-insecure-requests",
            "sec-fetch-",
            "sec-ch-");

    static {
        for (char c = '!'; c <= '~'; c++) {
            IN_NAME[c] = "\"(),/:;<=>?@[\\]{}".indexOf(c) < 0;
        }
    }

    /** Null unless a name, a colon, printable ASCII and CRLF stand there. */
    static @Nullable HeaderLine read(byte[] head, int from, int length, HttpParser maker) {
        int colon = endOfName(head, from, length);
        int end = endOfValue(head, colon, length);
        if (colon == from || end + 1 >= length || head[colon] != ':' || head[end] != '\r' || head[end + 1] != '\n') {
            return null;
        }
        int slot = end - from > LONGEST_COMMON ? -1 : hash(head, from, end) & (COMMON.length() - 1);
        HeaderLine common = slot < 0 ? null : COMMON.get(slot);
        if (common != null && common.standsAt(head, from, length)) {
            return common;
        }
        HeaderLine line = new HeaderLine(Arrays.copyOfRange(head, from, end + 2), field(head, from, colon, end, maker));
        if (slot >= 0 && line.isImpersonal()) {
            COMMON.lazySet(slot, line);
        }
        return line;
    }

    boolean standsAt(byte[] head, int at, int length) {
        return standsAt(bytes, head, at, length);
    }

    static boolean standsAt(byte[] text, byte[] head, int at, int length) {
        return at + text.length <= length && Arrays.equals(text, 0, text.length, head, at, at + text.length);
    }

    private boolean isImpersonal() {
        for (int i = 0; field != null && i < IMPERSONAL.size(); i++) {
            if (field.getLowerCaseName().startsWith(IMPERSONAL.get(i))) {
                return true;
            }
        }
        return false;
    }

    boolean is(HttpHeader header) {
        return field != null && field.getHeader() == header;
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

    private static int hash(byte[] head, int from, int to) {
        int hash = 0;
        for (int at = from; at < to; at++) {
            hash = 31 * hash + head[at];
        }
        return hash ^ (hash >>> 16);
    }

    private static @Nullable HttpField field(byte[] head, int line, int colon, int end, HttpParser maker) {
        int from = colon + 2;
        if (from >= end || head[colon + 1] != ' ' || head[from] == ' ' || head[end - 1] == ' ') {
            return null;
        }
        String name = new String(head, line, colon - line, StandardCharsets.ISO_8859_1);
        HttpHeader header = HttpHeader.CACHE.get(name);
        if (header == HttpHeader.CONTENT_LENGTH || header == HttpHeader.TRANSFER_ENCODING) {
            return null;
        }
        String value = new String(head, from, end - from, StandardCharsets.ISO_8859_1);
        return header == HttpHeader.HOST
                ? HostField.of(value)
                : maker.newHttpField(header, header == null ? name : header.asString(), value);
    }

    /** Jetty splits the Host at commas for each request, to see that it names one host. */
    private static final class HostField extends HostPortHttpField {
        private HostField(String authority) {
            super(authority);
        }

        static @Nullable HostField of(String authority) {
            try {
                return Octets.all(authority, c -> Character.isLetterOrDigit(c) || "-._:[]".indexOf(c) >= 0)
                        ? new HostField(authority)
                        : null;
            } catch (HttpException.RuntimeException malformed) {
                return null;
            }
        }

        @Override
        public String[] getValues() {
            return new String[] {getValue()};
        }
    }
}
