package dev.berth.server.ground.connection;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.eclipse.jetty.http.HttpCompliance;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpParser;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadParserTest {
    @Provide
    Arbitrary<List<String>> lines() {
        Arbitrary<String> plain = Arbitraries.of(
                "Accept: */*\r\n",
                "accept-encoding: GZIP, deflate\r\n",
                "Connection: keep-alive\r\n",
                "content-type: text/HTML\r\n",
                "Cookie: a=b; c=\"d\"\r\n",
                "x-Mine: 1\r\n");
        Arbitrary<String> framing = Arbitraries.of(
                "Host: b.test\r\n", "content-length: 0\r\n", "Content-Length: x\r\n", "Transfer-Encoding: chunked\r\n");
        Arbitrary<String> odd = Arbitraries.strings()
                .withChars("aA:: \t\r\n\0\u007f\u00e9(")
                .ofMaxLength(6)
                .map(text -> text + "\r\n");
        return Arbitraries.oneOf(plain, plain, plain, framing, odd).list().ofMaxSize(6);
    }

    @Property(tries = 10_000, seed = "1")
    void theSweepReadsAndRefusesWhatJettyAloneDoes(@ForAll("lines") List<String> lines) {
        String request = "GET / HTTP/1.1\r\nHost: a.test\r\n" + String.join("", lines) + "\r\nNEXT";
        assertEquals(parse(request, 0).outcome(), parse(request, 8190).outcome());
    }

    @Provide
    Arbitrary<String> openings() {
        Arbitrary<String> target =
                Arbitraries.strings().withChars("/a?%#|~ \t\r\n\u007f\u00e9").ofMaxLength(4);
        Arbitrary<String> host =
                Arbitraries.strings().withChars("aA1.:[],\" _-").ofMaxLength(5);
        return Combinators.combine(
                        Arbitraries.of("GET /", "GET /", "GET /", "GET ", "\r\nGET /", "get /", "POST /"),
                        Arbitraries.oneOf(target, Arbitraries.just("a?b")),
                        Arbitraries.of(" HTTP/1.1\r\n", " HTTP/1.1\r\n", " HTTP/1.0\r\n", " HTTP/1.1\n"),
                        Arbitraries.oneOf(
                                host.map(name -> "Host: " + name + "\r\n"), Arbitraries.of("host: a.test:80\r\n", "")))
                .as((method, path, version, hostLine) -> method + path + version + hostLine);
    }

    @Property(tries = 20_000, seed = "1")
    void soDoesItWithTheRequestLineAndTheHost(@ForAll("openings") String opening, @ForAll boolean more) {
        String request = opening + (more ? "Accept: */*\r\n" : "") + "\r\nNEXT";
        assertEquals(parse(request, 0).outcome(), parse(request, 8190).outcome());
    }

    @Test
    void aPlainGetIsSweptWhole() {
        Heard heard = parse("GET /a?b HTTP/1.1\r\nA: 1\r\nHost: a.test\r\n\r\nNEXT", 8190);
        assertEquals(2, heard.swept);
        assertEquals(List.of("GET /a?b HTTP/1.1", "A: 1", "Host: a.test", "4 left, no body"), heard.outcome());
    }

    @Property(tries = 3_000, seed = "1")
    void anEarlierRequestOnTheConnectionChangesNothing(
            @ForAll("lines") List<String> earlier, @ForAll("lines") List<String> lines) {
        Heard heard = parse("GET / HTTP/1.1\r\nHost: a.test\r\n" + String.join("", earlier) + "\r\n", 8190);
        Assume.that(heard.refusal == 0);
        heard.events.clear();
        heard.parser.reset();
        String request = "GET / HTTP/1.1\r\nHost: a.test\r\n" + String.join("", lines) + "\r\n";

        assertEquals(parse(request, 0).outcome(), heard.read(request).outcome());
    }

    @Test
    void theSweepTakesWhatFollowsTheLastFramingHeader() {
        Heard heard = parse("PUT / HTTP/1.1\r\nA: 1\r\nHost: a.test\r\nB: 2\r\ncookie: 3\r\n\r\n", 8190);
        assertEquals(2, heard.swept);
        assertEquals(
                List.of("PUT / HTTP/1.1", "A: 1", "Host: a.test", "B: 2", "Cookie: 3", "0 left, no body"),
                heard.outcome());
    }

    @ParameterizedTest
    @CsvSource({
        "Accept-Language: en, true",
        "Sec-Fetch-Mode: cors, true",
        "Host: a.test, true",
        "Cookie: a=b, false",
        "Proxy-Authorization: Basic eA==, false",
        "X-Api-Key: k, false",
        "Referer: /reset?t=1, false"
    })
    @SuppressWarnings("ReferenceEquality")
    void onlyLinesThatDescribeABrowserOutliveTheirConnection(String line, boolean kept) {
        byte[] head = (line + "\r\n\r\n").getBytes(StandardCharsets.ISO_8859_1);
        HttpParser maker = parse("", 0).parser;
        HeaderLine first = HeaderLine.read(head, 0, head.length, maker);

        assertEquals(kept, first == HeaderLine.read(head, 0, head.length, maker));
    }

    private static Heard parse(String request, int sweptBytes) {
        HttpConfiguration configuration = new HttpConfiguration();
        configuration.setHeaderCacheSize(0);
        configuration.setHeaderCacheCaseSensitive(true);
        configuration.setHttpCompliance(
                HttpCompliance.STRICT.with("folding", HttpCompliance.Violation.MULTILINE_FIELD_VALUE));
        Heard heard = new Heard();
        heard.parser = new HeadParser(heard, configuration);
        heard.parser.readPlainFieldsUpTo(sweptBytes);
        return heard.read(request);
    }

    private static final class Heard implements HttpParser.RequestHandler {
        final List<String> events = new ArrayList<>();
        HeadParser parser;
        int swept;
        int refusal;

        Heard read(String request) {
            ByteBuffer bytes = BufferUtil.toBuffer(request);
            parser.parseNext(bytes);
            events.add(bytes.remaining() + " left, " + (parser.hasContent() ? "a body" : "no body"));
            return this;
        }

        List<String> outcome() {
            return refusal == 0 ? events : List.of("refused with " + refusal);
        }

        @Override
        public void startRequest(String method, String uri, HttpVersion version) {
            events.add(method + " " + uri + " " + version);
        }

        @Override
        public void parsedHeader(HttpField field) {
            events.add(field.toString());
        }

        @Override
        public boolean headerComplete() {
            List<HttpField> plain = parser.takePlainFields();
            swept = plain.size();
            plain.forEach(this::parsedHeader);
            return true;
        }

        @Override
        public void badMessage(HttpException failure) {
            refusal = failure.getCode();
        }

        @Override
        public boolean content(ByteBuffer item) {
            return true;
        }

        @Override
        public boolean contentComplete() {
            return true;
        }

        @Override
        public boolean messageComplete() {
            return true;
        }

        @Override
        public void earlyEOF() {}
    }
}
