package dev.berth.cli;

import dev.berth.cli.command.ExitStatus;
import dev.berth.cli.command.Invocation;
import dev.berth.config.text.Octets;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs the short commands and one request on a sample, so that the JVM can archive their classes. bin/berth does this on
 * first use. It binds only a free port on loopback, for a moment, and asks no DNS.
 */
public final class Rehearsal {
    private static final String SAMPLE = """
            Define NAME www.localhost
            LoadModule mpm_event_module mod_mpm_event.so
            ThreadsPerChild 25
            PidFile berth.pid
            Listen 127.0.0.1:${PORT}
            ServerName localhost
            LogFormat "%h %l %u %t \\"%r\\" %>s %b \\"%{Referer}i\\"" usual
            IncludeOptional sites/*.conf
            <VirtualHost *:${PORT}>
                ServerName first.localhost
            </VirtualHost>
            <VirtualHost *:${PORT}>
                ServerName ${NAME}
                ServerAlias *.localhost
                DocumentRoot .
                DirectoryIndex index.html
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

    private static final int PATIENCE_MILLIS = 10_000;
    private static final int PAUSE_MILLIS = 50;

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("berth-rehearsal-");
        try {
            rehearse(folder);
            serveOnce(folder);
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
        String conf = writeSample(folder, 80);
        String yaml = folder.resolve("berth.yaml").toString();
        Invocation invocation = silent(folder);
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

    /** Runs a server as a user would, and gives its answer, whole. Empty if it has not started. */
    static String serveOnce(Path folder) throws IOException, InterruptedException {
        InetSocketAddress address = freeAddress();
        String conf = writeSample(folder, address.getPort());
        Thread server = new Thread(() -> Main.execute(silent(folder), "run", "-f", conf));
        server.setDaemon(true);
        server.start();
        try {
            for (int waited = 0; waited < PATIENCE_MILLIS && server.isAlive(); waited += PAUSE_MILLIS) {
                if (Main.execute(silent(folder), "status") == ExitStatus.OK) {
                    return ask(address);
                }
                server.join(PAUSE_MILLIS);
            }
            return "";
        } finally {
            server.interrupt();
            server.join(PATIENCE_MILLIS);
        }
    }

    private static InetSocketAddress freeAddress() throws IOException {
        InetAddress loopback = InetAddress.getByName("127.0.0.1");
        try (ServerSocket probe = new ServerSocket(0, 1, loopback)) {
            return new InetSocketAddress(loopback, probe.getLocalPort());
        }
    }

    private static String ask(InetSocketAddress address) throws IOException {
        try (Socket client = new Socket()) {
            client.connect(address);
            client.setSoTimeout(PATIENCE_MILLIS);
            client.getOutputStream()
                    .write(Octets.toBytes(
                            "GET /httpd.conf HTTP/1.1\r\nHost: www.localhost\r\nConnection: close\r\n\r\n"));
            return Octets.of(client.getInputStream().readAllBytes());
        }
    }

    private static String writeSample(Path folder, int port) throws IOException {
        return Files.writeString(folder.resolve("httpd.conf"), "Define PORT " + port + "\n" + SAMPLE)
                .toString();
    }

    private static Invocation silent(Path folder) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return new Invocation(nowhere, nowhere, Map.of(), folder);
    }
}
