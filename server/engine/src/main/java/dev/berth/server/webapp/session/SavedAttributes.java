package dev.berth.server.webapp.session;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A session's attributes, each serialised on its own, so that one which cannot be saved or read costs no other, and so
 * that two requests' changes can be told apart. The layout is a promise, which docs/sessions.md spells out.
 */
final class SavedAttributes {
    static final SavedAttributes NONE = new SavedAttributes(Map.of());

    private static final int FORMAT = 1;

    private final Map<String, byte[]> values;

    SavedAttributes(Map<String, byte[]> values) {
        this.values = values;
    }

    /** It throws if they are damaged. */
    static SavedAttributes read(byte[] bytes, int from, int to) throws IOException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, from, to - from));
        int format = in.readUnsignedByte();
        if (format != FORMAT) {
            throw new IOException("attributes in the unknown format " + format);
        }
        Map<String, byte[]> values = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            String name = in.readUTF();
            int length = in.readInt();
            if (length < 0 || length > in.available()) {
                throw new EOFException("an attribute is cut short");
            }
            values.put(name, in.readNBytes(length));
        }
        return new SavedAttributes(values);
    }

    byte[] toBytes() throws IOException {
        return toBytes(0, 0);
    }

    /** With room left in front and behind, so that a record is made without a copy. */
    byte[] toBytes(int before, int after) throws IOException {
        int size = before + 1 + Integer.BYTES + after;
        for (Map.Entry<String, byte[]> value : values.entrySet()) {
            size += utf(value.getKey()).length + Integer.BYTES + value.getValue().length;
        }
        byte[] bytes = new byte[size];
        ByteBuffer out =
                ByteBuffer.wrap(bytes).position(before).put((byte) FORMAT).putInt(values.size());
        for (Map.Entry<String, byte[]> value : values.entrySet()) {
            out.put(utf(value.getKey())).putInt(value.getValue().length).put(value.getValue());
        }
        return bytes;
    }

    /** As DataOutput.writeUTF writes it. */
    private static byte[] utf(String name) throws IOException {
        if (Serialisation.isShortAndPlain(name)) {
            byte[] bytes = new byte[Short.BYTES + name.length()];
            bytes[0] = (byte) (name.length() >> Byte.SIZE);
            bytes[1] = (byte) name.length();
            for (int i = 0; i < name.length(); i++) {
                bytes[Short.BYTES + i] = (byte) name.charAt(i);
            }
            return bytes;
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new DataOutputStream(bytes).writeUTF(name);
        return bytes.toByteArray();
    }

    Map<String, byte[]> values() {
        return values;
    }

    /** The names that have been set, changed or removed since an earlier state. */
    Set<String> changedSince(SavedAttributes earlier) {
        return Stream.concat(values.keySet().stream(), earlier.values.keySet().stream())
                .filter(name -> !Arrays.equals(values.get(name), earlier.values.get(name)))
                .collect(Collectors.toSet());
    }

    /** These attributes, with some names as they are in another state. */
    SavedAttributes with(Set<String> names, SavedAttributes other) {
        Map<String, byte[]> merged = new TreeMap<>(values);
        names.forEach(name -> merged.compute(name, (same, old) -> other.values.get(name)));
        return new SavedAttributes(merged);
    }
}
