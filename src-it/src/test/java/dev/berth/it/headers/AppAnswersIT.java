package dev.berth.it.headers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import dev.berth.it.webapp.TestWar;
import dev.berth.it.webapp.TwoSites;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A site's header, compression and body rules hold for an app, however it comes to answer. */
class AppAnswersIT {
    private static final String TEXT = "A line that is worth packing.\n".repeat(10_000);
    private static final String PAGE = """
            <%@ page session="false" contentType="text/plain" %><%
            switch (request.getQueryString()) {
                case "reset": response.reset(); break;
                case "error": response.sendError(404); break;
                case "redirect": response.sendRedirect("/elsewhere"); break;
                case "throw": throw new IllegalStateException("on purpose");
                case "read": out.print(request.getInputStream().readAllBytes().length); break;
                case "text": out.print("A line that is worth packing.\\n".repeat(10_000)); break;
                default: response.addHeader("Set-Cookie", "a=1");
            }
            %>""";

    private static Sandbox sandbox;
    private static Child berth;

    @BeforeAll
    static void start() throws IOException {
        sandbox = new Sandbox();
        TestWar.empty().with("page.jsp", PAGE).with("file.txt", TEXT).install(sandbox, "a.test/ROOT.war");
        berth = Distribution.serve(sandbox, TwoSites.conf("""
                Header set X-Plain yes
                Header always set X-Always yes
                Header edit Set-Cookie $ "; Secure"
                AddOutputFilterByType DEFLATE text/plain
                ExpiresActive On
                ExpiresByType text/plain A60
                LimitRequestBody 4
                """));
    }

    @AfterAll
    static void stop() throws IOException {
        if (berth != null) {
            berth.close();
        }
        sandbox.close();
    }

    @ParameterizedTest
    @CsvSource({"page.jsp?reset,200", "page.jsp?error,404", "page.jsp?redirect,302", "page.jsp?throw,500", "missing,404"
    })
    void everyKindOfAnswerGetsEachHeaderOnce(String path, int status) throws IOException {
        RawReply reply = RawHttp.get(sandbox.port(), "a.test", "/" + path);
        assertEquals(status, reply.status());
        assertEquals(List.of("yes"), reply.values("X-Always"));
        assertEquals(List.of("yes"), reply.values("X-Plain"));
        assertEquals(1, reply.values("Server").size());
        assertTrue(reply.header("Server").matches("Berth/\\d\\S+ \\(.+\\)"), reply.header("Server"));
    }

    @Test
    void aCookieCanBeEdited() throws IOException {
        assertEquals(
                "a=1; Secure",
                RawHttp.get(sandbox.port(), "a.test", "/page.jsp?cookie").header("Set-Cookie"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/page.jsp?text", "/file.txt"})
    void pagesAndFilesArePackedAndExpire(String path) throws IOException {
        RawReply reply = RawHttp.get(sandbox.port(), "a.test", path, "Accept-Encoding: gzip");
        assertEquals("max-age=60", reply.header("Cache-Control"));
        try (InputStream plain = new GZIPInputStream(new ByteArrayInputStream(reply.body()))) {
            assertEquals(TEXT, new String(plain.readAllBytes(), StandardCharsets.UTF_8));
        }
    }

    @ParameterizedTest
    @CsvSource({"xxxx,200", "xxxxx,413"})
    void theBodyLimitHoldsWithOrWithoutADeclaredLength(String body, int status) throws IOException {
        assertEquals(status, post("Content-Length: " + body.length(), body));
        assertEquals(status, post("Transfer-Encoding: chunked", body.length() + "\r\n" + body + "\r\n0\r\n\r\n"));
    }

    private static int post(String framing, String body) throws IOException {
        return RawHttp.exchange(sandbox.port(), RawHttp.request("POST", "a.test", "/page.jsp?read", framing) + body)
                .status();
    }
}
