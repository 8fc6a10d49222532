package dev.berth.server.ground.dbm;

import static dev.berth.server.ground.dbm.Dbm.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** A Berkeley DB hash file, which is what Debian's httxt2dbm writes. Every page is visited, so nothing is hashed. */
final class BerkeleyHash {
    private static final int MAGIC = 0x061561;
    private static final int MAGIC_AT = 12;
    private static final int PAGE_SIZE_AT = 20;
    private static final int CIPHER_AT = 24;
    private static final int CHECKSUM_FLAG_AT = 26;
    private static final int LAST_PAGE_AT = 32;

    private static final int NEXT_PAGE_AT = 16;
    private static final int COUNT_AT = 20;
    private static final int OVERFLOW_LENGTH_AT = 22;
    private static final int TYPE_AT = 25;
    private static final int HEADER = 26;

    private static final int UNSORTED_PAGE = 2;
    private static final int SORTED_PAGE = 13;
    private static final int ITEM_ON_PAGE = 1;
    private static final int ITEM_ELSEWHERE = 3;

    private final ByteBuffer file;
    private final int pageSize;
    private final int pages;
    /** No overflow page belongs to two items, so a chain that passes this count runs in a circle. */
    private int overflowLeft;

    /** This and {@link #entries} throw IllegalArgumentException or IndexOutOfBoundsException for any other file. */
    BerkeleyHash(byte[] content) {
        file = ByteBuffer.wrap(content);
        file.order(file.getInt(MAGIC_AT) == MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        pageSize = file.getInt(PAGE_SIZE_AT);
        require(file.getInt(MAGIC_AT) == MAGIC && pageSize >= 512 && content.length % pageSize == 0);
        require(file.get(CIPHER_AT) == 0 && (file.get(CHECKSUM_FLAG_AT) & 1) == 0);
        pages = content.length / pageSize;
        require(file.getInt(LAST_PAGE_AT) < pages);
        overflowLeft = pages;
    }

    Map<String, String> entries() {
        Map<String, String> entries = new HashMap<>();
        for (int number = 1; number < pages; number++) {
            ByteBuffer page = page(number);
            if (page.get(TYPE_AT) == SORTED_PAGE || page.get(TYPE_AT) == UNSORTED_PAGE) {
                for (int i = 0; i < page.getChar(COUNT_AT); i += 2) {
                    entries.put(item(page, i), item(page, i + 1));
                }
            }
        }
        return entries;
    }

    /** Items lie from the page's end backwards, each after a byte that tells its kind. */
    private String item(ByteBuffer page, int index) {
        int start = page.getChar(HEADER + Character.BYTES * index);
        int end = index == 0 ? pageSize : page.getChar(HEADER + Character.BYTES * (index - 1));
        require(start < end);
        if (page.get(start) == ITEM_ON_PAGE) {
            return Dbm.text(page, start + 1, end);
        }
        require(page.get(start) == ITEM_ELSEWHERE);
        StringBuilder whole = new StringBuilder();
        for (int next = page.getInt(start + Integer.BYTES);
                next != 0;
                next = page(next).getInt(NEXT_PAGE_AT)) {
            require(overflowLeft-- > 0);
            whole.append(Dbm.text(page(next), HEADER, HEADER + page(next).getChar(OVERFLOW_LENGTH_AT)));
        }
        require(whole.length() == page.getInt(start + 2 * Integer.BYTES));
        return whole.toString();
    }

    private ByteBuffer page(int number) {
        return file.slice(Objects.checkIndex(number, pages) * pageSize, pageSize)
                .order(file.order());
    }
}
