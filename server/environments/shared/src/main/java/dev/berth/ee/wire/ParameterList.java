package dev.berth.ee.wire;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parameters in the order of their first appearance, gathered from queries and bodies. */
public final class ParameterList {
    private final Map<String, List<String>> fields = new LinkedHashMap<>();
    private final int limit;
    private final boolean strict;
    private int size;
    private @Nullable BadParameters failure;

    /**
     * @param limit negative for none
     * @param strict whether bytes that are not of the charset spoil a field, rather than being replaced
     */
    public ParameterList(int limit, boolean strict) {
        this.limit = limit < 0 ? Integer.MAX_VALUE : limit;
        this.strict = strict;
    }

    /** Adds the fields of a URL-encoded text, passing over those that are malformed. It overwrites the bytes. */
    public void read(byte[] text, Charset charset) {
        int end;
        for (int start = 0; start < text.length; start = end + 1) {
            end = indexOf(text, '&', start, text.length);
            if (end == start) {
                continue;
            }
            int equals = indexOf(text, '=', start, end);
            String name = decode(text, start, equals, charset);
            String value = equals == end ? "" : decode(text, equals + 1, end, charset);
            if (name == null || value == null || equals == start) {
                if (failure == null) {
                    fail(BadParameters.malformed("a parameter has no name, or is not well encoded in " + charset));
                }
            } else if (!add(name, value)) {
                return;
            }
        }
    }

    /** False if there is no room. */
    public boolean add(String name, String value) {
        if (room() == 0) {
            fail(BadParameters.malformed("a request may have " + limit + " parameters"));
            return false;
        }
        size++;
        fields.computeIfAbsent(name, first -> new ArrayList<>(1)).add(value);
        return true;
    }

    public @Nullable String first(String name) {
        List<String> values = fields.get(name);
        return values == null ? null : values.get(0);
    }

    public int room() {
        return limit - size;
    }

    public void fail(BadParameters cause) {
        failure = failure == null ? cause : failure;
    }

    /** The first thing that went wrong. */
    public @Nullable BadParameters failure() {
        return failure;
    }

    /** These fields laid over others, as a dispatcher's query is: of each name, their values come first. */
    public Map<String, String[]> over(Map<String, String[]> others) {
        Map<String, String[]> all = new LinkedHashMap<>(others);
        fields.forEach((name, values) -> all.merge(
                name,
                values.toArray(String[]::new),
                (later, first) ->
                        Stream.concat(Stream.of(first), Stream.of(later)).toArray(String[]::new)));
        return Collections.unmodifiableMap(all);
    }

    private static int indexOf(byte[] text, char wanted, int from, int end) {
        int at = from;
        while (at < end && text[at] != wanted) {
            at++;
        }
        return at;
    }

    private @Nullable String decode(byte[] text, int start, int end, Charset charset) {
        int to = start;
        for (int at = start; at < end; at++) {
            byte next = text[at];
            if (next == '%') {
                if (at + 2 >= end || !HexFormat.isHexDigit(text[at + 1]) || !HexFormat.isHexDigit(text[at + 2])) {
                    return null;
                }
                next = (byte) (HexFormat.fromHexDigit(text[at + 1]) << 4 | HexFormat.fromHexDigit(text[at + 2]));
                at += 2;
            } else if (next == '+') {
                next = ' ';
            }
            text[to++] = next;
        }
        String decoded = new String(text, start, to - start, charset);
        if (strict && decoded.indexOf('\uFFFD') >= 0) {
            try {
                charset.newDecoder().decode(ByteBuffer.wrap(text, start, to - start));
            } catch (CharacterCodingException malformed) {
                return null;
            }
        }
        return decoded;
    }
}
