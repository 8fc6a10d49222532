package dev.berth.server.core.log;

import java.util.Arrays;

/** An access log's line as it is put together, in the very array that its log then takes. */
final class LineBytes {
    /** Enough for most lines of the combined format. */
    private byte[] bytes = new byte[272];

    private int length;

    byte[] array() {
        return bytes;
    }

    int length() {
        return length;
    }

    void append(char octet) {
        makeRoom(1);
        bytes[length++] = (byte) octet;
    }

    @SuppressWarnings("deprecation") // It takes the low byte of each char, which is all that octets have.
    void append(String octets) {
        makeRoom(octets.length());
        octets.getBytes(0, octets.length(), bytes, length);
        length += octets.length();
    }

    void appendEscaped(String value) {
        append(Escaping.forAccessLog(value));
    }

    private void makeRoom(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, length + more + 128);
        }
    }
}
