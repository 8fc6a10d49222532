package dev.berth.server.core.upstream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the table, "|" stands for CRLF. */
class UwsgiTest {
    @ParameterizedTest
    @CsvSource({
        "GET, HTTP/1.1 200 OK||ok, 200 [] ok",
        "GET, HTTP/2.0 200 OK||ok, 200 [] ok",
        "GET, HTTP/1.1 103 Hints||HTTP/1.1 200 OK|Content-Length: 2||okay, 200 [2] ok",
        "HEAD, HTTP/1.1 200 OK|Content-Length: 2||ok, '200 [2] '",
        "GET, HTTP/1.1 200 OK|Content-Length: 2|Content-Length: 2||ok, 200 [2] ok",
        "GET, HTTP/1.1 200 OK|Content-Length: 1|Transfer-Encoding: chunked||2|ok|0||, 200 [] ok",
        "GET, HTTP/1.1 200 OK|Transfer-Encoding: identity||ok, 200 [] ok",
        "GET, HTTP/1.1 200 OK|Content-Length: 2|Content-Length: 1||ok, 502",
        "GET, HTTP/1.1 200 OK|Content-Length: 3||ok, 502",
        "GET, HTTP/1.1 101 Switching||, 502",
        "GET, HTTP/1.1 200 OK|, 502",
        "GET, '', 500"
    })
    void anAnswerIsReadAsAnHttpBackEndsIs(String method, String answer, String seen) {
        assertEquals(seen, read(new Uwsgi(method), BufferUtil.toBuffer(answer.replace("|", "\r\n"))));
    }

    private static String read(Uwsgi codec, ByteBuffer bytes) {
        StringBuilder body = new StringBuilder();
        try {
            Content.Chunk chunk = codec.decode(bytes, false);
            while (chunk == null || !chunk.isLast()) {
                body.append(chunk == null ? "" : BufferUtil.toString(chunk.getByteBuffer()));
                chunk = codec.decode(bytes, chunk == null);
            }
        } catch (IOException refused) {
            return Integer.toString(codec.statusFor(refused));
        }
        Codec.Head head = Objects.requireNonNull(codec.head());
        return head.status() + " " + head.fields().getValuesList(HttpHeader.CONTENT_LENGTH) + " " + body;
    }
}
