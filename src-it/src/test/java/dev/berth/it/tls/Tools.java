package dev.berth.it.tls;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Finished;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** openssl and curl, run in a sandbox against its first port. Arguments are split at spaces. */
record Tools(Sandbox sandbox) {
    private static final String NEW_KEY = "-nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256";

    static String site(String name, String... lines) {
        return "<VirtualHost *:@PORT1@>\nServerName " + name + "\nSSLEngine on\n" + String.join("\n", lines)
                + "\n</VirtualHost>\n";
    }

    static String pair(String stem) {
        return "SSLCertificateFile " + stem + ".crt\nSSLCertificateKeyFile " + stem + ".key";
    }

    EmbeddedBerth serve(String... parts) throws Exception {
        sandbox.write("htdocs/index.html", "welcome");
        return EmbeddedBerth.start(sandbox, configuration(parts));
    }

    static String configuration(String... parts) {
        return "Listen 127.0.0.1:@PORT1@\nDocumentRoot @ROOT@/htdocs\n" + String.join("\n", parts) + "\n";
    }

    Finished openssl(String arguments) throws IOException {
        return Programs.run(command("openssl", arguments)).expect(0);
    }

    void root(String stem) throws IOException {
        openssl("req -x509 %s -days 2 -subj /CN=%s -addext basicConstraints=CA:TRUE -keyout %2$s.key -out %2$s.crt"
                .formatted(NEW_KEY, stem));
    }

    void issue(String stem, String issuer, String subject, String extension) throws IOException {
        issue(stem, issuer, subject, extension, 2);
    }

    void issue(String stem, String issuer, String subject, String extension, int days) throws IOException {
        sandbox.write("extensions", extension);
        openssl("req -new %s -subj %s -keyout %s.key -out request".formatted(NEW_KEY, subject, stem));
        openssl("x509 -req -in request -CA %s.crt -CAkey %1$s.key -days %d -extfile extensions -out %s.crt"
                .formatted(issuer, days, stem));
    }

    void join(String file, String... parts) throws IOException {
        StringBuilder all = new StringBuilder();
        for (String part : parts) {
            all.append(sandbox.read(part));
        }
        sandbox.write(file, all.toString());
    }

    /** All that s_client says about a GET. */
    String ask(String serverName, String host, String options) throws IOException {
        Path request = sandbox.write("get", RawHttp.request("GET", host, "/", "Connection: close"));
        String arguments = "s_client -connect 127.0.0.1:@PORT1@ -ign_eof -servername " + serverName + " " + options;
        return Programs.run(command("openssl", arguments).redirectInput(request.toFile()))
                .said();
    }

    /** What curl prints. Every name leads to the sandbox's port. */
    String curl(String arguments) throws IOException {
        return Programs.run(command("curl", "-q -s --noproxy * --max-time 60 --connect-to ::127.0.0.1: " + arguments))
                .out();
    }

    private ProcessBuilder command(String program, String arguments) {
        List<String> words = new ArrayList<>(List.of(Programs.require(program).toString()));
        Stream.of(arguments.trim().split(" +")).map(sandbox::fill).forEach(words::add);
        return new ProcessBuilder(words).directory(sandbox.root().toFile());
    }

    static void assertSays(String expected, String said) {
        assertTrue(said.contains(expected), () -> "expected " + expected + " in:\n" + said);
    }
}
