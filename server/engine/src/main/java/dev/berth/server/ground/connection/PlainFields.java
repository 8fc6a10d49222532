package dev.berth.server.ground.connection;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpParser;
import org.jspecify.annotations.Nullable;

/**
 * The ordinary header lines at the end of a request's head, read in one sweep. Jetty's parser takes a byte at a time,
 * which for a browser's 500 bytes costs more than deciding does. Any other line is left to Jetty together with all
 * before it, so what is refused stays Jetty's decision.
 *
 * @param from the offset of the first line that was read
 * @param to the offset of the empty line that ends the head
 */
record PlainFields(List<HttpField> fields, int from, int to) {
    /** One connection's way to read them. It remembers the first lines of the last request, which mostly come again. */
    static final class Reader {
        private final @Nullable HeaderLine[] earlier = new HeaderLine[20];
        private final HttpParser maker;

        Reader(HttpParser maker) {
            this.maker = maker;
        }

        /** For a head that Jetty reads, and in which it must see the Host. Null unless the bytes hold its end. */
        @Nullable
        PlainFields last(byte[] head, int length) {
            return read(head, 0, length, 0);
        }

        /** Null unless every line is plain, and exactly one is the Host. */
        @Nullable
        PlainFields all(byte[] head, int first, int length) {
            PlainFields plain = read(head, first, length, 1);
            return plain != null && plain.from() == first ? plain : null;
        }

        private @Nullable PlainFields read(byte[] head, int first, int length, int hostsTaken) {
            List<HttpField> fields = new ArrayList<>(16);
            int from = first;
            int hosts = 0;
            for (int index = 0, at = first; at + 1 < length; index++) {
                if (head[at] == '\r') {
                    return head[at + 1] == '\n' && hosts >= hostsTaken ? new PlainFields(fields, from, at) : null;
                }
                HeaderLine line = line(index, head, at, length);
                if (line == null) {
                    return null;
                }
                at += line.bytes().length;
                if (line.field() == null || (line.is(HttpHeader.HOST) && ++hosts > hostsTaken)) {
                    fields.clear();
                    from = at;
                } else {
                    fields.add(line.field());
                }
            }
            return null;
        }

        private @Nullable HeaderLine line(int index, byte[] head, int at, int length) {
            if (index >= earlier.length) {
                return HeaderLine.read(head, at, length, maker);
            }
            HeaderLine line = earlier[index];
            if (line == null || !line.standsAt(head, at, length)) {
                line = HeaderLine.read(head, at, length, maker);
                earlier[index] = line;
            }
            return line;
        }
    }
}
