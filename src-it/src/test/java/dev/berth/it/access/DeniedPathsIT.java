package dev.berth.it.access;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A seeded property: however a request spells its way to a protected file, the file is not sent. */
class DeniedPathsIT {
    private static final long SEED = 20_240_611L;
    private static final int SPELLINGS = 1500;
    private static final String SECRET = "the protected text";
    private static final String OPEN = "the public text";

    private static final List<String> PROTECTED = List.of(
            "/by-folder/f.txt",
            "/by-url/f.txt",
            "/by-match/f.txt",
            "/by-password/f.txt",
            "/by-htaccess/f.txt",
            "/by order/f.txt",
            "/open/dump.sql",
            "/open/.htpasswd",
            "/indexed/closed.html");

    /** Paths that lead to a protected file through a link, an alias, an index, a fallback, an error page or a rewrite. */
    private static final List<String> INDIRECT = List.of(
            "/links/folder/f.txt",
            "/links/file.txt",
            "/alias/f.txt",
            "/indexed/",
            "/by-url/",
            "/fallback/missing",
            "/errors/missing",
            "/rewritten/f.txt",
            "/negotiated/dump");

    private static final List<String> SLASHES = List.of(
            "//",
            "/./",
            "/%2e/",
            "/open/../",
            "/x/%2E%2e/",
            "/x/.%2e/",
            "%2f",
            "%2F",
            "/.%2f",
            "\\",
            "%5c",
            ";x/",
            "/;/",
            "/x/..;/",
            "/x%2f..%2f",
            "%252f",
            "/../",
            "%00/",
            "%c0%af");
    private static final List<String> ENDINGS =
            List.of("/", "/.", "//", ";x", "?x", "%20", "%00", ".", "/x/..", "%3f", "%23", "/more", "%0a");

    private static final String RULES = """
            Listen 127.0.0.1:@PORT1@
            ServerName main.test
            DocumentRoot @ROOT@/htdocs
            ErrorLog @ROOT@/error.log
            Alias /alias @ROOT@/htdocs/by-folder
            DirectoryIndex closed.html f.txt
            RewriteEngine On
            RewriteRule ^/rewritten/(.*) /by-folder/$1
            <Directory @ROOT@/htdocs>
                Options MultiViews
                AllowOverride All
            </Directory>
            <Directory @ROOT@/htdocs/by-folder>
                Require all denied
            </Directory>
            <Directory "@ROOT@/htdocs/by order">
                Deny from all
            </Directory>
            <Directory @ROOT@/htdocs/fallback>
                FallbackResource /by-url/f.txt
            </Directory>
            <FilesMatch "\\.sql$|^closed">
                Require all denied
            </FilesMatch>
            <Location /by-url>
                Require all denied
            </Location>
            <LocationMatch ^/by-match/>
                Require all denied
            </LocationMatch>
            <Location /by-password/>
                AuthType Basic
                AuthName x
                AuthUserFile /dev/null
                Require valid-user
            </Location>
            <Location /errors>
                ErrorDocument 404 /by-folder/f.txt
            </Location>
            """;

    @ParameterizedTest
    @ValueSource(strings = {"Off", "On", "NoDecode"})
    void noSpellingOfADeniedPathIsServed(String encodedSlashes) throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            layOut(sandbox);
            EmbeddedBerth berth = EmbeddedBerth.start(sandbox, RULES + "AllowEncodedSlashes " + encodedSlashes + "\n");
            try (berth) {
                Random random = new Random(SEED);
                List<String> paths =
                        Stream.concat(PROTECTED.stream(), INDIRECT.stream()).toList();
                int refused = 0;
                int served = 0;
                for (int i = 0; i < SPELLINGS; i++) {
                    String target = respell(pick(paths, random), random);
                    RawReply reply = RawHttp.get(sandbox.port(), "main.test", target);
                    assertFalse(reply.text().contains(SECRET), target + " gave " + reply.statusLine());
                    refused += reply.status() == 403 || reply.status() == 401 ? 1 : 0;
                    if (i % 10 == 0) {
                        String control = respell("/open/f.txt", random);
                        served += RawHttp.get(sandbox.port(), "main.test", control)
                                        .text()
                                        .equals(OPEN)
                                ? 1
                                : 0;
                    }
                }
                // Otherwise the spellings could be too wild to lead anywhere at all.
                assertTrue(refused > SPELLINGS / 5, "only " + refused + " spellings met a rule");
                assertTrue(served > SPELLINGS / 50, "only " + served + " spellings of a public file were served");
            }
        }
    }

    private static void layOut(Sandbox sandbox) throws IOException {
        for (String path : PROTECTED) {
            sandbox.write("htdocs" + path, SECRET);
        }
        sandbox.write("htdocs/negotiated/dump.sql", SECRET);
        sandbox.write("htdocs/by-htaccess/.htaccess", "Require all denied\n");
        for (String folder : List.of("open", "links", "fallback")) {
            sandbox.write("htdocs/" + folder + "/f.txt", OPEN);
        }
        Files.createSymbolicLink(sandbox.path("htdocs/links/folder"), Path.of("../by-folder"));
        Files.createSymbolicLink(sandbox.path("htdocs/links/file.txt"), Path.of("../open/dump.sql"));
    }

    private static String respell(String path, Random random) {
        StringBuilder target = new StringBuilder(random.nextInt(10) == 0 ? "http://main.test" : "");
        for (int i = 0; i < path.length(); i++) {
            char c = path.charAt(i);
            if (c == '/') {
                String slash = random.nextInt(3) == 0 ? pick(SLASHES, random) : "/";
                target.append(i == 0 && !slash.startsWith("/") ? "/" : "").append(slash);
            } else if (c == ' ' || random.nextInt(8) == 0) {
                target.append((random.nextBoolean() ? "%%%02x" : "%%%02X").formatted((int) c));
            } else {
                target.append(random.nextInt(100) == 0 ? Character.toUpperCase(c) : c);
            }
        }
        return target.append(random.nextInt(4) == 0 ? pick(ENDINGS, random) : "")
                .toString();
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
