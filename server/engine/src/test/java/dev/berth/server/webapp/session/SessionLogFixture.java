package dev.berth.server.webapp.session;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.CRC32;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

/** A session log in a folder of its own, with sessions of one attribute. */
abstract class SessionLogFixture {
    static final String ID = "0123456789ABCDEF0123456789ABCDEF";
    static final String NEIGHBOUR = "0FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF";

    /** As docs/sessions.md lays it out. Later releases must go on reading this. */
    static final byte[] SESSION = withChecksum("42525331"
            + "00000000000007d0" + "0000000000000001" + "0000000000000003" + "0000000000000002" + "00000000000003e8"
            + "01" + "00000001" + "0004" + "75736572" + "0000000a" + "aced0005740003616e6e");

    private final ClassLoader loader = getClass().getClassLoader();
    final AttributeCodec codec = new AttributeCodec(loader, loader, NOPLogger.NOP_LOGGER);

    @TempDir
    Path folder;

    SessionLog log;

    @AfterEach
    void close() {
        if (log != null) {
            log.close();
        }
    }

    void reopen() throws IOException {
        close();
        log = new SessionLog(folder, false, NOPLogger.NOP_LOGGER);
    }

    static byte[] withChecksum(String hex) {
        byte[] body = HexFormat.of().parseHex(hex);
        CRC32 crc = new CRC32();
        crc.update(body);
        return ByteBuffer.allocate(body.length + 4)
                .put(body)
                .putInt((int) crc.getValue())
                .array();
    }

    void write(String id, Object value) throws IOException {
        TrackedData session = new TrackedData(id, 1, 1, 1, 0);
        session.setAttribute("value", value);
        log.write(session, codec.encode(session));
    }

    Object read(String id) throws IOException {
        SavedSession saved = log.read(id);
        if (saved == null) {
            return null;
        }
        codec.decode(saved.attributes(), saved.data());
        return saved.data().getAttribute("value");
    }
}
