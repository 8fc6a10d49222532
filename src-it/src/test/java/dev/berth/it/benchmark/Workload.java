package dev.berth.it.benchmark;

import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One row of the benchmark: what is asked for, and the configuration that httpd and Berth both get. */
enum Workload {
    SMALL("1 KB file", "/small.html"),
    TLS("1 KB over TLS", "/small.html"),
    LARGE("1 MB file", "/large.bin"),
    FRONT("Front controller in .htaccess", "/app/articles/2024/hello"),
    SITES("1 KB among 10,000 sites", "/small.html"),
    SERVLET("Small servlet", "/hello/ping"),
    PROXY("Reverse proxy", "/small.html"),
    HANDSHAKES("New TLS connection each time", "/small.html"),
    H2("1 KB over HTTP/2", "/small.html"),
    LOGGED("1 KB with an access log", "/small.html"),
    RANDOM("10,000 files at random", "/many/0.html");

    static final int MANY = 10_000;

    final String title;
    final String path;

    Workload(String title, String path) {
        this.title = title;
        this.path = path;
    }

    boolean isSecure() {
        return this == TLS || this == HANDSHAKES || this == H2;
    }

    int sites() {
        return this == SITES ? MANY : 1;
    }

    /** The last site's name. */
    String host() {
        return "site" + (sites() - 1) + ".test";
    }

    /** The least size of a right answer's body. */
    int bodyBytes() {
        return this == LARGE ? 1 << 20 : this == SERVLET ? 5 : 1024;
    }

    void writeFiles(Sandbox sandbox) throws IOException {
        String page = "x".repeat(1023) + "\n";
        sandbox.write("www/small.html", page);
        sandbox.write("www/large.bin", page.repeat(1024));
        sandbox.write("www/app/index.html", page);
        sandbox.write("www/app/.htaccess", """
                RewriteEngine On
                RewriteBase /app/
                RewriteRule ^index\\.html$ - [L]
                RewriteCond %{REQUEST_FILENAME} !-f
                RewriteCond %{REQUEST_FILENAME} !-d
                RewriteRule . /app/index.html [L]
                """);
        for (int n = 0; this == RANDOM && n < MANY; n++) {
            sandbox.write("www/many/" + n + ".html", page);
        }
        sandbox.certificate("site", host(), false);
    }

    String httpdConfiguration() {
        String own = switch (this) {
            case TLS, HANDSHAKES, H2 -> """
                    SSLEngine On
                    SSLCertificateFile @ROOT@/site.crt
                    SSLCertificateKeyFile @ROOT@/site.key
                    Protocols h2 http/1.1
                    """;
            case FRONT -> "<Directory @ROOT@/www/app>\nAllowOverride All\n</Directory>\n";
            case SERVLET -> "ProxyPass /hello/ ajp://127.0.0.1:@PORT2@/hello/\n";
            case PROXY -> "ProxyPass / http://127.0.0.1:@PORT2@/\n";
            case LOGGED ->
                "CustomLog logs/access.log \"%h %l %u %t \\\"%r\\\" %>s %b \\\"%{Referer}i\\\" \\\"%{User-Agent}i\\\"\"\n";
            default -> "";
        };
        return """
                Listen 127.0.0.1:@PORT1@
                MaxKeepAliveRequests 0
                EnableSendfile On
                <Directory @ROOT@/www>
                    Require all granted
                </Directory>
                """
                + forEachSite("<VirtualHost *:@PORT1@>\nServerName @NAME@\nDocumentRoot @ROOT@/www\n" + own
                        + "</VirtualHost>\n");
    }

    String nginxServers() {
        String own = switch (this) {
            case TLS, HANDSHAKES, H2 ->
                "ssl_certificate @ROOT@/site.crt; ssl_certificate_key @ROOT@/site.key; ssl_protocols TLSv1.3;";
            case FRONT -> "location /app/ { try_files $uri $uri/ /app/index.html; }";
            case PROXY ->
                "location / { proxy_pass http://back; proxy_http_version 1.1; proxy_set_header Connection ''; }";
            case LOGGED -> "access_log @ROOT@/logs/access.log;";
            default -> "";
        };
        return "upstream back { server 127.0.0.1:@PORT2@; keepalive 64; keepalive_requests 100000000; }\n"
                + forEachSite("server { listen 127.0.0.1:@PORT1@" + (isSecure() ? " ssl http2" : "")
                        + "; server_name @NAME@; root @ROOT@/www; " + own + " }\n");
    }

    private String forEachSite(String template) {
        return IntStream.range(0, sites())
                .mapToObj(n -> template.replace("@NAME@", "site" + n + ".test"))
                .collect(Collectors.joining());
    }
}
