package dev.berth.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.conformance.ConformanceCase;
import dev.berth.it.conformance.EchoBackends;
import dev.berth.it.conformance.JsonStrings;
import dev.berth.it.conformance.Stage;
import dev.berth.it.support.Child;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import dev.berth.it.support.Tomcat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.util.URIUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Asks Tomcat and Berth for every page and servlet of an app. It takes minutes, and runs only when -Dpages names the
 * app: "examples", which comes with Tomcat, or a folder, such as test/webapp in Tomcat's source. -Dapi=javax picks Tomcat 9.
 */
@EnabledIfSystemProperty(named = "pages", matches = ".+")
class TomcatPagesIT {
    private static final Pattern MAPPING =
            Pattern.compile("(?s)<servlet-mapping>.*?<url-pattern>\\s*(/[^<*]*?)\\*?\\s*<");
    private static final String CASE = """
            servlet: %s

            -- httpd.conf --
            LoadModule proxy_ajp_module /usr/lib/apache2/modules/mod_proxy_ajp.so
            Listen @PORT1@
            ProxyPass / ajp://127.0.0.1:@AJP@/
            -- exchanges --
            > 127.0.0.1:@PORT1@
            > GET / HTTP/1.0
            """;

    @Test
    void everyPageIsAsInTomcat() throws Exception {
        String api = System.getProperty("api", "jakarta");
        String pages = System.getProperty("pages");
        Path app = pages.equals("examples")
                ? Tomcat.valueOf(api.toUpperCase(Locale.ROOT)).home().resolve("webapps/examples")
                : Path.of(pages);
        String name = app.getFileName().toString();
        Map<String, String> tomcats = new TreeMap<>();
        List<String> differences = new ArrayList<>();
        try (EchoBackends backends = new EchoBackends();
                Stage stage = new Stage(ConformanceCase.parse(name, CASE.formatted(api)), backends)) {
            Set<String> paths = install(app, stage.sandbox());
            try (Child httpd = stage.startHttpd()) {
                paths.forEach(path -> tomcats.put(path, ask(stage.sandbox(), "/" + name + path)));
            }
            try (EmbeddedBerth berth = EmbeddedBerth.start(stage.loadOptions())) {
                tomcats.forEach((path, wanted) -> {
                    String got = ask(stage.sandbox(), "/" + name + path);
                    if (!got.equals(wanted)) {
                        differences.add(path + firstDifference(wanted, got));
                    }
                });
            }
        }
        System.out.println(tomcats.size() + " pages, of which Tomcat served "
                + tomcats.values().stream()
                        .filter(answer -> answer.startsWith("200"))
                        .count() + "; " + differences.size() + " differ");
        differences.forEach(System.out::println);
        assertEquals(0, differences.size());
        assertTrue(
                tomcats.values().stream().anyMatch(answer -> answer.startsWith("200")), "the app must start in Tomcat");
    }

    /** Copies the app, and returns the paths to ask for. */
    private static Set<String> install(Path app, Sandbox sandbox) throws IOException {
        Set<String> paths = new TreeSet<>();
        try (Stream<Path> files = Files.walk(app)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String path = "/" + app.relativize(file);
                sandbox.write("tomcat/webapps/" + app.getFileName() + path, Files.readAllBytes(file));
                if (!path.matches("/(WEB|META)-INF/.*")) {
                    paths.add(path);
                }
            }
        }
        MAPPING.matcher(Files.readString(app.resolve("WEB-INF/web.xml"), StandardCharsets.ISO_8859_1))
                .results()
                .forEach(mapping -> paths.add(mapping.group(1)));
        // One runs until the client leaves, and the other is random.
        paths.removeAll(Set.of("/async/stockticker", "/jsp/jsp2/jspattribute/shuffle.jsp"));
        return paths;
    }

    /** The status, and unless it is an error, the type, the location and the body, less what changes from run to run. */
    private static String ask(Sandbox sandbox, String path) {
        try {
            RawReply reply = RawHttp.get(sandbox.port(), "a.test", URIUtil.encodePath(path));
            String type = String.valueOf(reply.header("Content-Type"))
                    .replace(" ", "")
                    .toLowerCase(Locale.ROOT);
            String answer = type + " " + reply.header("Location") + "\n"
                    + new String(reply.body(), StandardCharsets.ISO_8859_1);
            return reply.status()
                    + (reply.status() >= 400
                            ? ""
                            : " "
                                    + answer.replaceAll("[0-9A-F]{32}", "SESSION")
                                            .replaceAll("\\d+:(\\d\\d?:\\d\\d?(\\.\\d+)?|\\d\\d)", "TIME")
                                            .replaceAll("\\b\\d{13}\\b", "MILLIS")
                                            .replaceAll("@[0-9a-f]{5,8}\\b", "@HASH"));
        } catch (IOException broken) {
            return "broken off";
        }
    }

    private static String firstDifference(String wanted, String got) {
        int from = Math.max(0, Arrays.mismatch(wanted.toCharArray(), got.toCharArray()) - 40);
        UnaryOperator<String> excerpt =
                text -> JsonStrings.quote(text.substring(from, Math.min(text.length(), from + 120)));
        return "\n  Tomcat " + excerpt.apply(wanted) + "\n  Berth  " + excerpt.apply(got);
    }
}
