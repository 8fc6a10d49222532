package dev.berth.server.ground.dbm;

import dev.berth.server.ground.disk.Disk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The entries of a DBM file, all read at once and kept until the file changes. */
public final class Dbm {
    /** The file is there, but its entries cannot be told. */
    public static final class FormatException extends IOException {
        private static final long serialVersionUID = 1L;

        FormatException(String file) {
            super(file + " is damaged, or is neither a Berkeley DB hash nor an SDBM file");
        }
    }

    private static final Disk.Parser<Optional<Map<String, String>>> PARSER = Dbm::parse;
    private static final String SDBM_PAGES = ".pag";

    private Dbm() {}

    /** The file that holds the entries. SDBM makes two, and adds to the name that it is given. */
    public static String fileOf(String name, Predicate<String> exists) {
        return !exists.test(name) && exists.test(name + SDBM_PAGES) ? name + SDBM_PAGES : name;
    }

    public static Map<String, String> read(Disk disk, String name) throws IOException {
        String file = fileOf(name, path -> disk.stat(path).exists());
        return disk.parsed(file, PARSER).orElseThrow(() -> new FormatException(file));
    }

    static Optional<Map<String, String>> parse(String file, byte[] content) {
        try {
            return Optional.of(file.endsWith(SDBM_PAGES) ? sdbm(content) : new BerkeleyHash(content).entries());
        } catch (IndexOutOfBoundsException | IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    /** A page starts with a count and that many offsets. Keys and values take turns, from its end backwards. */
    private static Map<String, String> sdbm(byte[] content) {
        int pageSize = 1024;
        Map<String, String> entries = new HashMap<>();
        for (int start = 0; start < content.length; start += pageSize) {
            ByteBuffer page = ByteBuffer.wrap(content).slice(start, pageSize).order(ByteOrder.nativeOrder());
            int end = pageSize;
            int count = page.getShort(0);
            require(count >= 0 && count % 2 == 0);
            for (int i = 1; i < count; i += 2) {
                int key = page.getShort(Short.BYTES * i);
                int value = page.getShort(Short.BYTES * (i + 1));
                entries.put(text(page, key, end), text(page, value, key));
                end = value;
            }
        }
        return entries;
    }

    static void require(boolean sound) {
        if (!sound) {
            throw new IllegalArgumentException();
        }
    }

    static String text(ByteBuffer page, int from, int to) {
        return StandardCharsets.ISO_8859_1.decode(page.slice(from, to - from)).toString();
    }
}
