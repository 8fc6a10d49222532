package dev.berth.server.proxy.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.net.ProtocolException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestHeadTest {
    @ParameterizedTest
    @CsvSource({"'', /", "?a, /?a", "/100%, /100%", "//\u00e9?|, //\u00e9?|"})
    void theTargetIsSentAsItIs(String target, String sent) throws Exception {
        assertEquals("GET " + sent + " HTTP/1.1\r\n\r\n", text(target, HttpFields.EMPTY));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/a b", "/a\r\nX: 1", "/a\t", "/\u010a"})
    void oneThatWouldBreakTheLineIsRefused(String target) {
        assertThrows(ProtocolException.class, () -> text(target, HttpFields.EMPTY));
    }

    @Test
    void noHeaderCanBeginAnother() throws Exception {
        HttpFields fields = HttpFields.build().add("A: 1\r\nB", "2\r\nC: 3\u010aD:\t\u00e9");

        assertEquals("GET / HTTP/1.1\r\nA..1..B: 2  C: 3 D:\t\u00e9\r\n\r\n", text("/", fields));
    }

    @Test
    void aHeadHasALimit() {
        assertThrows(ProtocolException.class, () -> text("/", HttpFields.build().add("A", "a".repeat(65_536))));
    }

    private static String text(String target, HttpFields fields) throws ProtocolException {
        return BufferUtil.toString(new RequestHead("GET", target, HttpVersion.HTTP_1_1, fields).bytes());
    }
}
