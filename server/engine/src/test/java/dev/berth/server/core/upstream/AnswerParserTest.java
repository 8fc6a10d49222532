package dev.berth.server.core.upstream;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpParser;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.util.BufferUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables, "|" stands for CRLF. */
class AnswerParserTest {
    private static final String REFUSED = "refused";
    private static final String CHUNKED = "HTTP/1.1 200 OK|Transfer-Encoding: chunked||";
    private static final Pattern FRAMING = Pattern.compile("(?i)Content-Length|Transfer-Encoding");

    @Provide
    Arbitrary<String> answers() {
        Arbitrary<String> status = Arbitraries.of(
                "HTTP/1.1 200 OK|",
                "HTTP/1.0 404|",
                "|HTTP/1.1  500 Caf\u00e9 \n",
                "HTTP/1.1 304 |",
                "HTTP/1.1 20 OK|");
        Arbitrary<String> plain = Arbitraries.of("Server: a|", "etag:\t\"1\" |", "X-Mine:|", "x-mine: \u00e9\n");
        Arbitrary<String> framing = Arbitraries.of(
                "Content-Length: 3|",
                "content-length: 0|",
                "Content-Length: +3|",
                "Transfer-Encoding: chunked|",
                "Transfer-Encoding: gzip, Chunked|");
        Arbitrary<String> odd = Arbitraries.strings()
                .withChars("aA:: \t\r\0\u007f\u00e9(")
                .ofMaxLength(5)
                .map(text -> "x" + text + "|");
        Arbitrary<String> body = Arbitraries.of(
                "", "abc", "3|abc|0||", "1;a=\"b\"|a|02|bc|0|X-Sum: 1||", "3|abcd|0||", "3\nabc|0||", "3|abc|0|");
        // Jetty refuses a second line of framing, and httpd does not.
        Arbitrary<List<String>> lines = Arbitraries.oneOf(plain, plain, framing, framing, odd)
                .list()
                .ofMaxSize(3)
                .filter(all -> all.stream().filter(FRAMING.asPredicate()).count() < 2);
        return Combinators.combine(status, lines, body)
                .as((first, fields, rest) -> (first + String.join("", fields) + "|" + rest).replace("|", "\r\n"));
    }

    @Property(tries = 20_000, seed = "1")
    void itReadsAndRefusesWhatJettyDoesHoweverTheAnswerIsCutUp(
            @ForAll("answers") String answer, @ForAll @IntRange(min = 1, max = 200) int piece) {
        assertEquals(new Jettys().read(answer), read(new AnswerParser(), "GET", answer, piece), answer);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ICY 200 OK||",
                "HTTP/2.0 200 OK||",
                "HTTP/1.1 2000 OK||",
                "HTTP/1.1 099 OK||",
                "HTTP/1.1200 OK||",
                "HTTP/1.1 200 OK\rX: 1||",
                "HTTP/1.1 200 OK|X: 1\rSet-Cookie: a=b||",
                "HTTP/1.1 200 OK| X: 1||",
                "HTTP/1.1 200 OK|X: 1| 2\rSet-Cookie: a=b||",
                "HTTP/1.1 200 OK|Content-Length: 1| 0||a",
                "HTTP/1.1 200 OK|: 1||",
                "HTTP/1.1 200 OK|Content-Length : 1||a",
                "HTTP/1.1 200 OK|Content-Length: 1, 1||a",
                "HTTP/1.1 200 OK|Content-Length: 1|Content-Length: 2||ab",
                "HTTP/1.1 200 OK|Content-Length: 18446744073709551617||a",
                "HTTP/1.1 200 OK|Content-Length: 5|Transfer-Encoding: chunked|Content-Length: 6||0||",
                CHUNKED + "10000000000000001|a|0||",
                CHUNKED + "8000000000000000|a|0||",
                CHUNKED + "1 1|a|0||",
                CHUNKED + "-1|a|0||",
                CHUNKED + "|1|a|0||",
                CHUNKED + "1;a=\"\\\"|a|0||",
                CHUNKED + "1|a\n0||",
                CHUNKED + "1|a|0|X-Sum: 1"
            })
    void whatCouldBeReadInTwoWaysIsRefused(String answer) {
        assertEquals(REFUSED, read(new AnswerParser(), "GET", answer.replace("|", "\r\n"), 1000));
    }

    @ParameterizedTest
    @CsvSource({
        "GET, HTTP/1.1 200 OK|Content-Length: 1||a, true",
        "GET, " + CHUNKED + "1|a|0||, true",
        "GET, HTTP/1.1 103 Hints||HTTP/1.1 204 None||, true",
        "GET, HTTP/1.1 304 Same|Content-Length: 9||, true",
        "HEAD, " + CHUNKED + ", true",
        "GET, HTTP/1.0 200 OK|Connection: Keep-Alive|Content-Length: 0||, true",
        "GET, HTTP/1.0 200 OK|Content-Length: 0||, false",
        "GET, 'HTTP/1.1 200 OK|Connection: x, Close|Content-Length: 0||', false",
        "GET, HTTP/1.1 200 OK||until the end, false",
        "GET, HTTP/1.1 200 OK|Content-Length: 1|Content-Length: 1||a, true",
        "GET, HTTP/1.1 200 OK|Content-Length: 0|Transfer-Encoding: chunked||0||, false",
        "HEAD, HTTP/1.1 200 OK|Transfer-Encoding: chunked|Content-Length: 5||, false",
        "GET, HTTP/1.1 200 OK|Transfer-Encoding: identity|Content-Length: 1||a, false",
        "GET, " + CHUNKED + "0|, false",
        "GET, HTTP/1.1 204 None|Content-Length: 9||, false",
        "GET, HTTP/1.0 200 OK|Connection: keep-alive|Transfer-Encoding: chunked||0||, false",
        "CONNECT, HTTP/1.1 200 OK|Content-Length: 0||, false"
    })
    void anotherAnswerMayFollowOnlyOneWhoseEndIsCertain(String method, String answer, boolean persistent) {
        AnswerParser parser = new AnswerParser();
        read(parser, method, answer.replace("|", "\r\n"), 1000);

        assertEquals(List.of(true, persistent), List.of(parser.isAtEnd(), parser.isPersistent()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "HTTP/1.1 200 OK|", CHUNKED + "0|"})
    void headsAndTrailersHaveALimit(String start) {
        String endless = start + (start.isEmpty() ? "|" : "X: 1|").repeat(40_000);
        String end = start.isEmpty() ? "HTTP/1.1 204 None||" : "|";

        assertEquals(REFUSED, read(new AnswerParser(), "GET", (endless + end).replace("|", "\r\n"), 4096));
    }

    @ParameterizedTest
    @CsvSource({
        "'HTTP/1.1 200 OK|X: a|  b |\tc|Y:| Content-Length: 1||ok', '200 X: a b c; Y: Content-Length: 1; ok'",
        "HTTP/1.1 200 OK|Content-Length: 2|Content-Length: 02||okay, 200 Content-Length: 2; ok",
        "HTTP/1.1 200 OK|Content-Length: 1|Transfer-Encoding: chunked||2|ok|0||, 200 Transfer-Encoding: chunked; ok",
        "HTTP/1.1 200 OK|Transfer-Encoding: identity|Content-Length: 2||okay, 200 Transfer-Encoding: identity; okay",
        "HTTP/1.1 200 OK|Transfer-Encoding:||ok, 200 Transfer-Encoding: ; ok",
        "'HTTP/1.1 200 OK|Transfer-Encoding: chunked, chunked||2|ok|0||', '200 Transfer-Encoding: chunked, chunked; ok'",
        "'HTTP/1.1 200 OK|Transfer-Encoding: chunked, identity||ok', '200 Transfer-Encoding: chunked, identity; ok'",
        CHUNKED + "2  |ok|0\t||, 200 Transfer-Encoding: chunked; ok",
        CHUNKED + "00000000000000002|ok|0||, 200 Transfer-Encoding: chunked; ok"
    })
    void itReadsWhatHttpdDoesThoughJettyWouldNot(String answer, String seen) {
        assertEquals(seen, read(new AnswerParser(), "GET", answer.replace("|", "\r\n"), 3));
    }

    @Test
    void nothingOfOneAnswerShowsInTheNext() {
        AnswerParser parser = new AnswerParser();
        read(parser, "GET", (CHUNKED + "0|X-User: ann||").replace("|", "\r\n"), 1000);

        assertEquals("204 X-User: bob; ", read(parser, "GET", "HTTP/1.1 204 None\r\nX-User: bob\r\n\r\n", 1000));
    }

    /** The connection closes after the last piece. */
    private static String read(AnswerParser parser, String method, String answer, int piece) {
        StringBuilder seen = new StringBuilder();
        parser.expect(method);
        AnswerHead head = null;
        try {
            for (int at = 0; at < answer.length() && !parser.isAtEnd(); at += piece) {
                ByteBuffer input = BufferUtil.toBuffer(answer.substring(at, Math.min(answer.length(), at + piece)));
                while (input.hasRemaining() && !parser.isAtEnd()) {
                    if (head == null || head.isInterim()) {
                        head = parser.head(input);
                        seen.append(head == null ? "" : head.status() + " " + text(head.fields()));
                    } else {
                        ByteBuffer part = parser.content(input);
                        seen.append(part == null ? "" : BufferUtil.toString(part));
                    }
                }
            }
            if (!parser.isAtEnd()) {
                parser.closed();
            }
        } catch (IOException refused) {
            return REFUSED;
        }
        return seen + (parser.trailers() == null ? "" : text(parser.trailers()));
    }

    private static String text(HttpFields fields) {
        StringBuilder text = new StringBuilder();
        fields.forEach(field -> text.append(text(field)));
        return text.toString();
    }

    private static String text(HttpField field) {
        return (field.getHeader() == null ? field.getName() : field.getHeader()) + ": " + field.getValue() + "; ";
    }

    private static final class Jettys implements HttpParser.ResponseHandler {
        private final StringBuilder seen = new StringBuilder();
        private boolean complete;
        private boolean refused;

        String read(String answer) {
            HttpParser parser = new HttpParser(this);
            parser.setHeaderCacheCaseSensitive(true);
            ByteBuffer input = BufferUtil.toBuffer(answer);
            parser.parseNext(input);
            if (!complete && !refused) {
                parser.atEOF();
                parser.parseNext(input);
            }
            return complete ? seen.toString() : REFUSED;
        }

        @Override
        public void startResponse(HttpVersion version, int status, String reason) {
            seen.append(status).append(' ');
        }

        @Override
        public void parsedHeader(HttpField field) {
            seen.append(text(field));
        }

        @Override
        public void parsedTrailer(HttpField field) {
            seen.append(text(field));
        }

        @Override
        public boolean content(ByteBuffer part) {
            seen.append(BufferUtil.toString(part));
            return false;
        }

        @Override
        public boolean headerComplete() {
            return false;
        }

        @Override
        public boolean contentComplete() {
            return false;
        }

        @Override
        public boolean messageComplete() {
            complete = true;
            return true;
        }

        @Override
        public void earlyEOF() {
            refused = true;
        }

        @Override
        public void badMessage(HttpException failure) {
            refused = true;
        }
    }
}
