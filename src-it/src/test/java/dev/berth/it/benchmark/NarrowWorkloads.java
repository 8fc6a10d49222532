package dev.berth.it.benchmark;

import static dev.berth.it.benchmark.Contender.BERTH;
import static dev.berth.it.benchmark.Contender.BYTE_COPIER;
import static dev.berth.it.benchmark.Contender.HTTPD;
import static dev.berth.it.benchmark.Contender.NGINX;
import static dev.berth.it.benchmark.Contender.PAIR;
import static dev.berth.it.benchmark.Contender.TOMCAT;
import static dev.berth.it.benchmark.Contender.TUNED_NGINX;
import static dev.berth.it.benchmark.Traffic.hot;

import dev.berth.it.benchmark.Traffic.Transport;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;

/** Rows that each measure one thing, most of them by asking for one URL over and over. */
final class NarrowWorkloads {
    private static final int MANY = 10_000;
    private static final String PAGE = "x".repeat(1023) + "\n";
    private static final Traffic SMALL = hot(Transport.PLAIN, "/small.html", 1024);
    private static final String RANDOM_FILES = """
            local requests = {}
            function init() for n = 1, %d do requests[n] = wrk.format(nil, "/many/" .. (n - 1) .. ".html") end end
            function request() return requests[math.random(#requests)] end
            """.formatted(MANY);
    private static final String CACHING = """
        CacheRoot @ROOT@/cache
        CacheEnable disk /
        Header set Cache-Control max-age=3600
        ProxyPass / http://127.0.0.1:@PORT2@/
        """;

    private static final String LINKS = ("<p>" + "Some words of text. ".repeat(3) + "</p>\n")
            .repeat(4)
            .concat("<a href=\"http://inner:8080/page/12\">a link</a>\n")
            .repeat(70);
    private static final String SUBSTITUTING = """
        <Location />
            AddOutputFilterByType SUBSTITUTE text/html
            Substitute s|http://inner:8080/|https://www.example.org/|n
            Substitute s|/page/(\\d+)|/p/$1|
        </Location>
        """;

    private static final List<Contender> WEB_SERVERS = List.of(BERTH, HTTPD, NGINX, TUNED_NGINX);

    static final List<Workload> ALL = List.of(
            files("small", "1 KB file", SMALL, "", ""),
            files("tls", "1 KB over TLS", hot(Transport.TLS, "/small.html", 1024), "", ""),
            files("large", "1 MB file", hot(Transport.PLAIN, "/large.bin", 1 << 20), "", ""),
            files(
                    "front",
                    "Front controller in .htaccess",
                    hot(Transport.PLAIN, "/app/articles/2024/hello", 1024),
                    "<Directory @ROOT@/www/app>\nAllowOverride All\n</Directory>\n",
                    "location /app/ { try_files $uri $uri/ /app/index.html; }"),
            files(
                    "sites",
                    "1 KB among 10,000 sites",
                    new Traffic(Transport.PLAIN, MANY, "/small.html", 1024, ""),
                    "",
                    ""),
            new Workload(
                    "servlet",
                    "Small servlet",
                    hot(Transport.PLAIN, "/hello/ping", 5),
                    sandbox -> Contender.install("hello", "hello", sandbox),
                    "ProxyPass /hello/ ajp://127.0.0.1:@PORT2@/hello/\n",
                    "",
                    List.of(BERTH, PAIR, TOMCAT)),
            new Workload(
                    "ajp",
                    "AJP to another machine",
                    hot(Transport.PLAIN, "/hello/ping", 5),
                    sandbox -> Contender.install("hello", "hello", sandbox),
                    """
ProxyPass /hello/ ajp://127.0.0.2:@PORT2@/hello/
<IfModule berth>
    KeepBackend 127.0.0.2:@PORT2@
</IfModule>
""",
                    "",
                    List.of(BERTH, HTTPD)),
            new Workload(
                    "proxy",
                    "Reverse proxy",
                    SMALL,
                    NarrowWorkloads::writeFew,
                    "ProxyPass / http://127.0.0.1:@PORT2@/\n",
                    "location / { proxy_pass http://back; proxy_http_version 1.1; proxy_set_header Connection ''; }",
                    List.of(BERTH, HTTPD, NGINX, TUNED_NGINX, BYTE_COPIER)),
            files(
                    "handshakes",
                    "New TLS connection each time",
                    hot(Transport.NEW_TLS_CONNECTIONS, "/small.html", 1024),
                    "",
                    ""),
            files("h2", "1 KB over HTTP/2", hot(Transport.HTTP2, "/small.html", 1024), "", ""),
            scripts("cgi", "CGI, a shell script", "/bin/page", "ScriptAlias /bin/ @ROOT@/www/\n"),
            scripts("php", "PHP, a small page", "/page.php", "AddHandler application/x-httpd-php .php\n"),
            new Workload("cache", "Cache hit", SMALL, NarrowWorkloads::writeCached, CACHING, "", List.of(BERTH, HTTPD)),
            new Workload(
                    "substitute",
                    "Substitute in 20 KB",
                    hot(Transport.PLAIN, "/links.html", 20_000),
                    sandbox -> sandbox.write("www/links.html", LINKS),
                    SUBSTITUTING,
                    "",
                    List.of(BERTH, HTTPD)),
            files("logged", "1 KB with an access log", SMALL, Workload.COMBINED_LOG, Workload.NGINX_LOG),
            new Workload(
                    "random",
                    "10,000 files at random",
                    new Traffic(Transport.PLAIN, 1, "/many/0.html", 1024, RANDOM_FILES),
                    NarrowWorkloads::writeMany,
                    "",
                    "",
                    WEB_SERVERS));

    private NarrowWorkloads() {}

    private static Workload files(String name, String title, Traffic traffic, String site, String nginx) {
        return new Workload(name, title, traffic, NarrowWorkloads::writeFew, site, nginx, WEB_SERVERS);
    }

    private static Workload scripts(String name, String title, String path, String site) {
        return new Workload(
                name,
                title,
                hot(Transport.PLAIN, path, 1024),
                NarrowWorkloads::writeScripts,
                site,
                "",
                List.of(BERTH, HTTPD));
    }

    private static void writeScripts(Sandbox sandbox) throws IOException {
        Path shell = sandbox.write("www/page", "#!/bin/sh\nprintf 'Content-Type: text/html\\n\\n%1024s' page\n");
        Files.setPosixFilePermissions(shell, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path php = sandbox.write(
                "www/page.php", "<?php for ($n = 0; $n < 32; $n++) echo md5($_SERVER['REQUEST_URI'] . $n);");
        // PHP's opcode cache passes over a file that is less than two seconds old.
        Files.setLastModifiedTime(php, FileTime.from(Instant.EPOCH.plusSeconds(1_600_000_000)));
    }

    private static void writeFew(Sandbox sandbox) throws IOException {
        sandbox.write("www/small.html", PAGE);
        sandbox.write("www/large.bin", PAGE.repeat(1024));
        sandbox.write("www/app/index.html", PAGE);
        sandbox.write("www/app/.htaccess", """
                RewriteEngine On
                RewriteBase /app/
                RewriteRule ^index\\.html$ - [L]
                RewriteCond %{REQUEST_FILENAME} !-f
                RewriteCond %{REQUEST_FILENAME} !-d
                RewriteRule . /app/index.html [L]
                """);
    }

    private static void writeCached(Sandbox sandbox) throws IOException {
        sandbox.write("www/small.html", PAGE);
        // httpd writes there as another user.
        Files.setPosixFilePermissions(
                Files.createDirectories(sandbox.path("cache")), PosixFilePermissions.fromString("rwxrwxrwx"));
    }

    private static void writeMany(Sandbox sandbox) throws IOException {
        for (int n = 0; n < MANY; n++) {
            sandbox.write("www/many/" + n + ".html", PAGE);
        }
    }
}
