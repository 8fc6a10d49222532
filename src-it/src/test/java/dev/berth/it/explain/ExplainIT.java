package dev.berth.it.explain;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Finished;
import dev.berth.it.support.Sandbox;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExplainIT {
    private static final String CONFIGURATION = """
            Listen 80
            Listen 192.0.2.7:443
            <VirtualHost *:80>
                ServerName shop.test
                ServerAlias *.shop.test
                DocumentRoot @ROOT@/htdocs
                RewriteEngine On
                RewriteRule ^/sale$ /offers [R=301]
                RewriteRule ^/copy - [E=AUTH:%{HTTP:Authorization}]
                ProxyPass /api http://127.0.0.1:@CLOSED@/v2
                WebApp /app @ROOT@/app.war
                <Location /admin>
                    AuthType Basic
                    AuthName Staff
                    AuthUserFile @ROOT@/users
                    Require ip 10.0.0.0/8
                    Require valid-user
                </Location>
                Header set X-Frame-Options DENY
            </VirtualHost>
            <VirtualHost *:80>
                ServerName old.test
                ServerPath /old
            </VirtualHost>
            <VirtualHost 192.0.2.7:80>
                ServerName inside.test
            </VirtualHost>
            <VirtualHost 192.0.2.7:443>
                ServerName shop.test
                SSLEngine on
                SSLCertificateFile absent.crt
                Redirect / https://elsewhere.test/
            </VirtualHost>
            """;

    private final Sandbox sandbox = new Sandbox();

    @BeforeEach
    void layOut() throws IOException {
        sandbox.write("httpd.conf", CONFIGURATION);
        sandbox.write("htdocs/admin/index.html", "staff");
        sandbox.write("users", "alice:{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=\n");
    }

    @AfterEach
    void clearUp() throws IOException {
        sandbox.close();
    }

    @Test
    void tellsEachRuleMatchedOrPassedOverWithItsLine() {
        assertEquals(
                """
                GET /api/items?id=4 for www.shop.test, from 203.0.113.1

                  httpd.conf:1   listen    127.0.0.1:80 belongs to the listener *:80
                  httpd.conf:3   address   *:80 is the closest fit, with 2 sites
                  httpd.conf:5   site      shop.test, by its ServerAlias *.shop.test
                  httpd.conf:8   rewrite   pattern '^/sale$' does not match '/api/items'
                  httpd.conf:9   rewrite   pattern '^/copy' does not match '/api/items'
                  httpd.conf:10  proxy     ProxyPass /api leads to http://127.0.0.1:@CLOSED@/v2/items?id=4
                                 access    access is granted
                  httpd.conf:19  header    set X-Frame-Options

                  httpd.conf:10  answer    the back end http://127.0.0.1:@CLOSED@/v2/items?id=4
                """, explain("http://www.shop.test/api/items?id=4").expect(0).out());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://stranger.test/                      | :3 site shop.test, the first there, since none has the name stranger.test
            http://shop.test/old/x --no-host           | :23 site old.test, by its ServerPath /old
            http://shop.test/ -H Host:old.test         | :22 site old.test, by its ServerName
            http://inside.test/                        | :25 address 192.0.2.7:80 is the closest fit
            http://shop.test/ --local 192.0.2.7        | :25 site inside.test, the first there
            http://192.0.2.7/                          | site inside.test
            https://shop.test/a                        | :32 answer 302 Found: a redirect to https://elsewhere.test/a
            http://shop.test:443/                      | answer 400 Bad Request
            shop.test/sale                             | :8 answer 301 Moved Permanently: a redirect to http://shop.test/offers
            http://shop.test/app/cart                  | :11 answer the app at /app (@ROOT@/app.war), asked for /app/cart
            http://shop.test/admin/                    | :17 answer 401 Unauthorized
            http://shop.test/admin/ --client 10.1.2.3  | :16 access Require ip 10.0.0.0/8: granted
            http://shop.test/admin/ -u alice:password  | access is granted to the user alice
            http://alice:password@shop.test/admin/     | :6 answer 200 OK: the file @ROOT@/htdocs/admin/index.html
            http://shop.test/x -X DELETE               | answer 405 Method Not Allowed
            http://shop.test/é                         | :6 map /é maps to @ROOT@/htdocs/é
            """)
    void followsTheRequestThatTheOptionsDescribe(String arguments, String expected) {
        String text = explain(arguments.split(" ")).expect(0).out();
        assertTrue(text.replaceAll(" +", " ").contains(expected), text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://shop.test/copy -u alice:opensesame",
                "http://shop.test/copy -u alice:opensesame --json",
                "http://alice:opensesame@shop.test/copy?again=opensesame",
                "http://shop.test/api?password=opensesame"
            })
    void neverPrintsAPassword(String arguments) {
        String said = explain(arguments.split(" ")).expect(0).said();
        assertTrue(said.contains("***"), said);
        assertFalse(said.contains("opensesame") || said.contains("YWxpY2U6b3BlbnNlc2FtZQ"), said);
    }

    @Test
    void aControlCharacterInTheUrlCannotCommandTheTerminal() {
        String text = explain("http://shop.test/%1b[2J").expect(0).out();
        assertTrue(text.contains("/?[2J maps to"), text);
    }

    @Test
    void jsonHasTheSiteTheStepsAndTheAnswer() {
        JsonPath json = JsonPath.from(
                explain("http://shop.test/sale", "--json").expect(0).out());
        assertEquals(
                Map.of(
                        "name",
                        "shop.test",
                        "address",
                        "*:80",
                        "reason",
                        "name",
                        "file",
                        "@ROOT@/httpd.conf",
                        "line",
                        3),
                json.getMap("site"));
        assertEquals(
                List.of("listen", "address", "site", "rewrite"),
                json.getList("steps.topic").subList(0, 4));
        assertEquals("redirect", json.getString("answer.kind"));
        assertEquals(301, json.getInt("answer.status"));
        assertEquals("http://shop.test/offers", json.getString("answer.target"));
        assertEquals(8, json.getInt("answer.line"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://shop.test:81/             | 1 | nothing listens on port 81; the listeners are *:80, 192.0.2.7:443
            https://shop.test:80/            | 1 | the handshake would fail
            ftp://shop.test/                 | 2 | the URL must be like
            /only/a/path                     | 2 | the URL must be like
            http://shop.test:70000/          | 2 | from 1 to 65535
            http://shop.test/ --client me    | 2 | is not an IP address
            http://shop.test/ -H nonsense    | 2 | a header must be like
            """)
    void saysWhyARequestCannotBeExplained(String arguments, int status, String expected) {
        String said = explain(arguments.split(" ")).expect(status).err();
        assertTrue(said.contains(expected), said);
    }

    private Finished explain(String... arguments) {
        Finished finished = EmbeddedBerth.command(
                sandbox,
                Stream.concat(Stream.of("explain", "-f", "@ROOT@/httpd.conf"), Stream.of(arguments))
                        .toArray(String[]::new));
        return new Finished(finished.status(), sandbox.unfill(finished.out()), sandbox.unfill(finished.err()));
    }
}
