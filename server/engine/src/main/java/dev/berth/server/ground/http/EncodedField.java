package dev.berth.server.ground.http;

import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.jspecify.annotations.Nullable;

/**
 * A header that many answers carry. It holds its HTTP/1 line itself: Jetty's way to those bytes leads through a map, whose
 * parts the processor has long forgotten when a file is next asked for.
 */
public final class EncodedField extends PreEncodedHttpField {
    private final byte[] line;

    public EncodedField(HttpHeader header, String value) {
        this(header, header.asString(), value);
    }

    public EncodedField(@Nullable HttpHeader header, String name, String value) {
        super(header, name, value);
        this.line = new byte[getEncodedLength(HttpVersion.HTTP_1_0)];
        super.putTo(ByteBuffer.wrap(line), HttpVersion.HTTP_1_0);
    }

    @Override
    public void putTo(ByteBuffer buffer, HttpVersion version) {
        if (version == HttpVersion.HTTP_1_0 || version == HttpVersion.HTTP_1_1) {
            buffer.put(line);
        } else {
            super.putTo(buffer, version);
        }
    }
}
