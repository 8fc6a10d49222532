package dev.berth.server.ground.connection;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/** The head of the usual request: a GET in HTTP/1.1 for a path in printable ASCII, with a Host and only plain lines. */
record PlainGet(String target, PlainFields fields) {
    private static final byte[] OPENING = "GET /".getBytes(ISO_8859_1);
    private static final byte[] CLOSING = " HTTP/1.1\r\n".getBytes(ISO_8859_1);

    /** Null unless the bytes begin with such a head, and hold all of it. */
    static @Nullable PlainGet read(byte[] head, int length, PlainFields.Reader reader) {
        if (!HeaderLine.standsAt(OPENING, head, 0, length)) {
            return null;
        }
        int slash = OPENING.length - 1;
        int end = slash;
        while (end < length && head[end] > ' ' && head[end] != 0x7f) {
            end++;
        }
        PlainFields fields =
                HeaderLine.standsAt(CLOSING, head, end, length) ? reader.all(head, end + CLOSING.length, length) : null;
        return fields == null ? null : new PlainGet(new String(head, slash, end - slash, ISO_8859_1), fields);
    }

    int lineLength() {
        return fields.from();
    }

    int length() {
        return fields.to() + "\r\n".length();
    }
}
