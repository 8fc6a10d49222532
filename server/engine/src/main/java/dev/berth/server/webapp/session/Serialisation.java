package dev.berth.server.webapp.session;

import dev.berth.config.text.Octets;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ConcurrentModificationException;

/**
 * Java serialisation of one value. Making an ObjectOutputStream costs more than the rest of saving a small session, so
 * the commonest values are written without one, to the same bytes.
 */
final class Serialisation {
    private static final int TRIES = 3;
    private static final int LONGEST_SHORT_STRING = 0xFFFF;

    // Each of these streams ends with the value itself.
    private static final byte[] EMPTY_STRING = template("");
    private static final byte[] INTEGER = template(0);
    private static final byte[] LONG = template(0L);
    private static final byte[] TRUE = template(true);
    private static final byte[] FALSE = template(false);

    private Serialisation() {}

    /** The result must not be changed. */
    static byte[] of(Object value) throws IOException {
        if (value instanceof Integer number) {
            return ByteBuffer.wrap(INTEGER.clone())
                    .putInt(INTEGER.length - Integer.BYTES, number)
                    .array();
        }
        if (value instanceof Long number) {
            return ByteBuffer.wrap(LONG.clone())
                    .putLong(LONG.length - Long.BYTES, number)
                    .array();
        }
        if (value instanceof Boolean truth) {
            return truth ? TRUE : FALSE;
        }
        if (value instanceof String text && isShortAndPlain(text)) {
            return ByteBuffer.allocate(EMPTY_STRING.length + text.length())
                    .put(EMPTY_STRING, 0, EMPTY_STRING.length - Short.BYTES)
                    .putShort((short) text.length())
                    .put(text.getBytes(StandardCharsets.US_ASCII))
                    .array();
        }
        return byStream(value, TRIES);
    }

    /** Whether Java writes it as two bytes of length and a byte for each character. */
    static boolean isShortAndPlain(String text) {
        return text.length() <= LONGEST_SHORT_STRING && Octets.isAscii(text) && text.indexOf(0) < 0;
    }

    private static byte[] template(Object value) {
        try {
            return byStream(value, 1);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static byte[] byStream(Object value, int tries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        } catch (ConcurrentModificationException inUse) {
            // Another request of the same session is changing it.
            if (tries == 1) {
                throw inUse;
            }
            return byStream(value, tries - 1);
        }
        return bytes.toByteArray();
    }
}
