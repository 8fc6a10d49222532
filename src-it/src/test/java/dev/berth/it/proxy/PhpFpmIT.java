package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.berth.config.text.Octets;
import dev.berth.it.support.Child;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Ports;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A PHP site on the real php-fpm. */
class PhpFpmIT {
    private static Sandbox sandbox;
    private static Child fpm;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        Path program = Programs.require("php-fpm", "php-fpm8.4", "php-fpm8.3", "php-fpm8.2", "php-fpm8.1");
        sandbox = new Sandbox();
        writeSite();
        Path pools = sandbox.write("fpm.conf", """
                [global]
                error_log = @ROOT@/logs/fpm.log
                [socket]
                listen = @ROOT@/php.sock
                listen.mode = 0666
                pm = static
                pm.max_children = 3
                [tcp]
                listen = 127.0.0.1:@PORT2@
                pm = static
                pm.max_children = 1
                """);
        fpm = Child.start(new ProcessBuilder(program.toString(), "-F", "-R", "-n", "-y", pools.toString()));
        fpm.await("php-fpm to listen", () -> Ports.isListening(sandbox.port(2)));
        front = Front.start(sandbox, """
                DirectoryIndex index.php
                <Directory @ROOT@/htdocs>
                    AllowOverride All
                </Directory>
                <FilesMatch \\.php$>
                    SetHandler "proxy:unix:@ROOT@/php.sock|fcgi://localhost"
                </FilesMatch>
                <Proxy "unix:@ROOT@/php.sock|fcgi://hasty">
                    ProxySet timeout=1
                </Proxy>
                <Files slow.php>
                    SetHandler proxy:fcgi://hasty
                </Files>
                ProxyPassMatch ^/tcp/(.*\\.php(/.*)?)$ fcgi://127.0.0.1:@PORT2@@ROOT@/htdocs/$1
                """);
    }

    private static void writeSite() throws IOException {
        sandbox.write("htdocs/blog/.htaccess", """
                RewriteEngine On
                RewriteCond %{REQUEST_FILENAME} !-f
                RewriteRule ^(.*)$ index.php/$1 [L]
                """);
        String route = "echo $_SERVER['SCRIPT_NAME'], ' ', $_SERVER['PATH_INFO'] ?? '-', ' ', $_SERVER['REQUEST_URI'];";
        Map.of(
                        "blog/index", route,
                        "café au lait", "echo 'found';",
                        "form", "setcookie('a', '1'); setcookie('b', '2'); header('Location: /hi/' . $_POST['name']);",
                        "upload", "echo $_FILES['f']['name'], ' ', hash_file('sha256', $_FILES['f']['tmp_name']);",
                        "big", "for ($i = 0; $i < 3000; $i++) echo str_repeat('x', 1000);",
                        "warns", "error_log('mind the gap'); echo 'fine';",
                        "slow", "sleep(3);",
                        "bytes", "echo bin2hex($_SERVER['HTTP_X_NAME']), ' ', $_SERVER['HTTP_X_USER'] ?? 'nobody';",
                        "dies", "echo str_repeat('x', 100000); flush(); exec('kill -9 ' . getmypid()); sleep(9);")
                .forEach((name, code) -> {
                    try {
                        sandbox.write("htdocs/" + name + ".php", "<?php " + code);
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                });
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : Arrays.asList(front, fpm, sandbox)) {
            if (part != null) {
                part.close();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/blog/2020/hello?p=1, /blog/index.php /2020/hello /blog/2020/hello?p=1",
        "/blog/index.php, /blog/index.php - /blog/index.php",
        "/tcp/blog/index.php/a/b, /tcp/blog/index.php /a/b /tcp/blog/index.php/a/b",
        "/caf%C3%A9%20au%20lait.php, found"
    })
    void aFrontControllerLearnsItsRoute(String path, String seen) throws Exception {
        assertEquals(seen, get(path).text());
    }

    @Test
    void aFormIsReadAndRedirects() throws Exception {
        RawReply reply = RawHttp.exchange(
                sandbox.port(),
                "POST /form.php HTTP/1.1\r\nHost: a.test\r\nContent-Type: application/x-www-form-urlencoded\r\n"
                        + "Content-Length: 8\r\n\r\nname=ann");
        assertEquals(302, reply.status());
        assertEquals("/hi/ann", reply.header("Location"));
        assertEquals(List.of("a=1", "b=2"), reply.values("Set-Cookie"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUploadArrivesWhole(boolean chunked) throws Exception {
        byte[] file = new byte[1_500_000];
        new Random(2).nextBytes(file);
        String body = "--cut-here\r\nContent-Disposition: form-data; name=\"f\"; filename=\"a.bin\"\r\n\r\n"
                + Octets.of(file) + "\r\n--cut-here--\r\n";
        String framed = chunked
                ? "Transfer-Encoding: chunked\r\n\r\n" + Integer.toHexString(body.length()) + "\r\n" + body
                        + "\r\n0\r\n\r\n"
                : "Content-Length: " + body.length() + "\r\n\r\n" + body;
        try (RawHttp client = RawHttp.open(sandbox.port())) {
            client.send(Octets.toBytes("POST /upload.php HTTP/1.1\r\nHost: a.test\r\n"
                    + "Content-Type: multipart/form-data; boundary=cut-here\r\n" + framed));
            String digest = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(file));
            assertEquals("a.bin " + digest, client.read().text());
        }
    }

    @Test
    void aLongAnswerArrivesWhole() throws Exception {
        assertEquals("x".repeat(3_000_000), get("/big.php").text());
    }

    @Test
    void whatAScriptComplainsOfReachesTheErrorLog() throws Exception {
        assertEquals("fine", get("/warns.php").text());
        Eventually.holds("the log has it", () -> sandbox.read("logs/error.log").contains("mind the gap"));
    }

    @Test
    void headersPassAsBytesAndAnUnderscoreCannotForgeOne() throws Exception {
        try (RawHttp client = RawHttp.open(sandbox.port())) {
            client.send(Octets.toBytes(
                    "GET /bytes.php HTTP/1.1\r\nHost: a.test\r\nX-Name: \u00e9\r\nX_User: root\r\n\r\n"));
            assertEquals("e9 nobody", client.read().text());
        }
    }

    @ParameterizedTest
    @CsvSource({"/missing.php, 404", "/slow.php, 504"})
    void failuresHaveHttpdsStatus(String path, int status) throws Exception {
        assertEquals(status, get(path).status());
    }

    @Test
    void aScriptThatDiesBreaksTheTransfer() {
        assertThrows(IOException.class, () -> get("/dies.php"));
    }

    private static RawReply get(String path) throws IOException {
        return RawHttp.get(sandbox.port(), "a.test", path);
    }
}
