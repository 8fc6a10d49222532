package dev.berth.it.pages;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Programs;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Lays a page out in headless Chromium, wide and narrow. With -Dscreenshots=FOLDER it also leaves pictures there. */
final class Browser {
    /** Markup that would show as an element if it were not escaped. It has no space, so it fits any argument. */
    static final String MARKUP = "<video/onloadstart=alert(1)>&amp;";

    private static final List<Integer> WIDTHS = List.of(1200, 360);
    private static final String PROBE = """
            <!DOCTYPE html><body>
            <iframe src="page.html" width="%d"></iframe><iframe src="page.html" width="%d"></iframe>
            <script>
            onload = () => {
              const pages = [...document.querySelectorAll('iframe')].map(frame => frame.contentDocument);
              const page = pages[0];
              const faults = [
                ...pages.map(each => each.documentElement).filter(root => root.scrollWidth > root.clientWidth)
                    .map(root => 'scrolls sideways at ' + root.clientWidth),
                ...[...page.querySelectorAll('video,script,link,[src]')].map(element => 'holds ' + element.outerHTML),
                ...[...page.querySelectorAll('a[href^="#"]')].filter(link => !page.getElementById(link.hash.slice(1)))
                    .map(link => 'links to nothing: ' + link.hash)];
              const text = page.body.innerText;
              page.querySelector('input[type=checkbox]')?.click();
              document.body.textContent =
                  ['', faults.join(), text, page.body.innerText, ''].map(encodeURIComponent).join('|');
            };
            </script>
            """;

    /** What a reader sees, and sees after ticking the page's checkbox, if it has one. */
    record Seen(String text, String ticked) {}

    private Browser() {}

    /** Fails if the page scrolls sideways, loads or runs anything, or has a link to a part that is not there. */
    static Seen open(String name, String html) throws IOException {
        try (Sandbox folder = new Sandbox()) {
            Path page = folder.write("page.html", html.getBytes(StandardCharsets.UTF_8));
            Path probe = folder.write("probe.html", PROBE.formatted(WIDTHS.get(0), WIDTHS.get(1)));
            String dom = chromium(folder, probe, "--allow-file-access-from-files", "--dump-dom");
            List<String> parts = Stream.of(dom.split("\\|"))
                    .map(part -> URLDecoder.decode(part, StandardCharsets.UTF_8))
                    .toList();
            assertEquals(5, parts.size(), dom);
            assertEquals("", parts.get(1));
            String pictures = System.getProperty("screenshots");
            for (int width : pictures == null ? List.<Integer>of() : WIDTHS) {
                chromium(
                        folder,
                        page,
                        "--window-size=" + width + ",2400",
                        "--screenshot=" + Path.of(pictures, name + "-" + width + ".png"));
            }
            return new Seen(parts.get(2), parts.get(3));
        }
    }

    static void assertHolds(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), () -> "no '" + part + "' in:\n" + text);
        }
    }

    private static String chromium(Sandbox folder, Path page, String... options) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                Programs.require("chromium", "chromium-browser", "google-chrome")
                        .toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + Files.createTempDirectory(folder.root(), "profile"));
        if (Programs.isRoot()) {
            command.command().add("--no-sandbox");
        }
        command.command().addAll(List.of(options));
        command.command().add(page.toUri().toString());
        return Programs.run(command).expect(0).out();
    }
}
