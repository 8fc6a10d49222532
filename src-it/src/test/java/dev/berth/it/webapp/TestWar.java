package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.Distribution;
import dev.berth.it.support.Sandbox;
import dev.berth.server.webapp.environment.ServletApi;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javax.tools.ToolProvider;

/** A WAR that a test puts together. Each change gives a new one. */
public final class TestWar {
    private static final Map<ServletApi, TestWar> ECHOES = new HashMap<>();

    private final Map<String, byte[]> entries;

    private TestWar(Map<String, byte[]> entries) {
        this.entries = entries;
    }

    public static TestWar empty() {
        return new TestWar(Map.of());
    }

    /** The app in webapps/echo, whose classes say what it can be asked. */
    public static TestWar echo() throws IOException {
        return echo(ServletApi.JAKARTA);
    }

    public static synchronized TestWar echo(ServletApi api) throws IOException {
        if (!ECHOES.containsKey(api)) {
            ECHOES.put(api, api == ServletApi.JAKARTA ? read(built("echo")) : compileEchoForJavax());
        }
        return ECHOES.get(api);
    }

    /** What a module below webapps has built. */
    public static Path built(String module) {
        return Distribution.checkout().resolve("webapps/" + module + "/target/" + module + ".war");
    }

    private static TestWar read(Path war) throws IOException {
        Map<String, byte[]> entries = new TreeMap<>();
        try (ZipFile zip = new ZipFile(war.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                entries.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
            }
        }
        return new TestWar(entries);
    }

    private static TestWar compileEchoForJavax() throws IOException {
        try (Sandbox scratch = new Sandbox()) {
            String jars = filesBelow(Distribution.home().resolve("lib/ee8")).stream()
                    .map(Path::toString)
                    .collect(Collectors.joining(File.pathSeparator));
            Path classes = scratch.path("WEB-INF/classes");
            List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", jars, "-d", classes.toString()));
            for (Path source : filesBelow(Distribution.checkout().resolve("webapps/echo/src/main/java"))) {
                String text = Files.readString(source).replace("jakarta.", "javax.");
                arguments.add(scratch.write("src/" + source.getFileName(), text).toString());
            }
            assertEquals(
                    0, ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)));
            TestWar war = empty();
            for (Path file : filesBelow(classes)) {
                war = war.with(scratch.root().relativize(file).toString(), Files.readAllBytes(file));
            }
            return war;
        }
    }

    private static List<Path> filesBelow(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    public TestWar with(String name, byte[] content) {
        Map<String, byte[]> more = new TreeMap<>(entries);
        more.put(name, content);
        return new TestWar(more);
    }

    public TestWar with(String name, Object text) {
        return with(name, text.toString().getBytes(StandardCharsets.UTF_8));
    }

    /** What /probe/version prints. */
    public TestWar version(Object version) {
        return with("WEB-INF/version", version);
    }

    public TestWar webXml(String body) {
        return with(
                "WEB-INF/web.xml",
                "<web-app xmlns='http://xmlns.jcp.org/xml/ns/javaee' version='4.0'>" + body + "</web-app>");
    }

    /** All entries have the same time in every WAR, as in a reproducible build. */
    public byte[] bytes() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                ZipEntry header = new ZipEntry(entry.getKey());
                header.setTime(1_600_000_000_000L);
                zip.putNextEntry(header);
                zip.write(entry.getValue());
            }
        }
        return bytes.toByteArray();
    }

    /** Puts it in place in one step, under a name relative to the sandbox. */
    public Path writeTo(Sandbox sandbox, String name) throws IOException {
        Files.createDirectories(sandbox.path(name).getParent());
        return Files.move(sandbox.write("war.part", bytes()), sandbox.path(name), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Puts it below BASE/webapps, as in "a.test/ROOT.war". */
    public Path install(Sandbox sandbox, String name) throws IOException {
        return writeTo(sandbox, "base/webapps/" + name);
    }

    public void unpackTo(Sandbox sandbox, String folder) throws IOException {
        for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
            if (!entry.getKey().endsWith("/")) {
                sandbox.write(folder + "/" + entry.getKey(), entry.getValue());
            }
        }
    }
}
