package dev.berth.server.webapp.session;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.eclipse.jetty.session.SessionData;
import org.jspecify.annotations.Nullable;

/**
 * A session as bytes: the body of a record in the log, and the whole of one of the first release's session files. The
 * layout is a promise, which docs/sessions.md spells out.
 *
 * @param data the times; it has no attributes yet
 */
record SavedSession(TrackedData data, SavedAttributes attributes) {
    private static final int MAGIC = 0x42525331; // "BRS1"
    private static final int HEADER_BYTES = Integer.BYTES + 5 * Long.BYTES;

    /** @param room how many bytes to leave free in front, so that a record is made without a copy */
    static byte[] toBytes(SessionData session, SavedAttributes attributes, int room) throws IOException {
        byte[] bytes = attributes.toBytes(room + HEADER_BYTES, Integer.BYTES);
        int end = bytes.length - Integer.BYTES;
        ByteBuffer out = ByteBuffer.wrap(bytes)
                .position(room)
                .putInt(MAGIC)
                .putLong(session.getExpiry())
                .putLong(session.getCreated())
                .putLong(session.getAccessed())
                .putLong(session.getLastAccessed())
                .putLong(session.getMaxInactiveMs());
        out.putInt(end, checksum(bytes, room, end));
        return bytes;
    }

    /** Null if the bytes are damaged. */
    static @Nullable SavedSession read(String id, byte[] bytes) {
        if (!isWhole(bytes)) {
            return null;
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).position(Integer.BYTES);
        long expiry = in.getLong();
        TrackedData data = new TrackedData(id, in.getLong(), in.getLong(), in.getLong(), in.getLong());
        data.setExpiry(expiry);
        try {
            return new SavedSession(data, SavedAttributes.read(bytes, HEADER_BYTES, bytes.length - Integer.BYTES));
        } catch (IOException damaged) {
            return null;
        }
    }

    static boolean isWhole(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        int end = bytes.length - Integer.BYTES;
        return end >= HEADER_BYTES && in.getInt() == MAGIC && in.getInt(end) == checksum(bytes, 0, end);
    }

    /** Of the session that starts at an offset; 0 for never. */
    static long expiryOf(byte[] bytes, int offset) {
        return ByteBuffer.wrap(bytes).getLong(offset + Integer.BYTES);
    }

    static int checksum(byte[] bytes, int from, int to) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, to - from);
        return (int) crc.getValue();
    }
}
