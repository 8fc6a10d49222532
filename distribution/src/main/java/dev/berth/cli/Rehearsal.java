package dev.berth.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs the short commands once on a sample, so that the JVM can archive their classes. bin/berth does this on first
 * use. It binds nothing and asks no DNS.
 */
public final class Rehearsal {
    private static final String SAMPLE = """
            Define NAME www.localhost
            Listen 127.0.0.1:80
            ServerName localhost
            LogFormat "%h %l %u %t \\"%r\\" %>s %b \\"%{Referer}i\\"" usual
            IncludeOptional sites/*.conf
            <VirtualHost *:80>
                ServerName ${NAME}
                ServerAlias *.localhost
                DocumentRoot .
                ErrorLog error.log
                CustomLog access.log usual
                Alias /static .
                Redirect permanent /old /new
                ProxyPass /api http://127.0.0.1:8081/
                SetEnvIf User-Agent ^curl tool
                <IfModule headers_module>
                    Header always set X-Frame-Options DENY
                </IfModule>
                RewriteEngine On
                RewriteCond %{HTTP_HOST} !^www\\. [NC]
                RewriteRule ^/(.*)$ http://${NAME}/$1 [R=301,L]
                <Directory />
                    Options -Indexes +FollowSymLinks
                    AllowOverride All
                    Require all granted
                </Directory>
                <FilesMatch "\\.bak$">
                    Require ip 127.0.0.0/8
                </FilesMatch>
                <If "%{REQUEST_METHOD} == 'PUT'">
                    Require all denied
                </If>
                Substitute s/a/b/
            </VirtualHost>
            """;

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("berth-rehearsal-");
        try {
            rehearse(folder);
        } finally {
            try (Stream<Path> all = Files.walk(folder)) {
                for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    /** Gives each command's exit status. */
    static List<Integer> rehearse(Path folder) throws IOException {
        String conf = Files.writeString(folder.resolve("httpd.conf"), SAMPLE).toString();
        String yaml = folder.resolve("berth.yaml").toString();
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Invocation invocation = new Invocation(nowhere, nowhere, Map.of(), folder);
        return List.of(
                Main.execute(
                        invocation,
                        "check",
                        "-f",
                        conf,
                        "--report",
                        folder.resolve("report.json").toString()),
                Main.execute(invocation, "translate", "-f", conf, "-o", yaml),
                Main.execute(invocation, "hosts", "-f", yaml),
                Main.execute(invocation, "--help"),
                Main.execute(invocation, "check", "--help"),
                Main.execute(invocation, "status"));
    }
}
