package dev.berth.sample.echo;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Starts as the files that a test has added to the WAR's WEB-INF say: "fail" holds a message to fail with, "wait-for"
 * names a file that must appear first, and "lock" one that no other running copy may hold.
 */
@WebListener
public final class Startup implements ServletContextListener {
    private static final int MOST_WAITS = 2400;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        ServletContext app = event.getServletContext();
        app.log("starting version " + read(app, "version"));
        if (!read(app, "fail").isEmpty()) {
            throw new IllegalStateException(read(app, "fail"));
        }
        try {
            for (int i = 0; i < MOST_WAITS && !Files.exists(Path.of(read(app, "wait-for"))); i++) {
                Thread.sleep(50);
            }
            if (!read(app, "lock").isEmpty()) {
                app.setAttribute("lock", Files.createFile(Path.of(read(app, "lock"))));
            }
        } catch (IOException | InterruptedException failed) {
            throw new IllegalStateException(failed);
        }
    }

    @Override
    public void contextDestroyed(ServletContextEvent event) {
        if (event.getServletContext().getAttribute("lock") instanceof Path lock) {
            lock.toFile().delete();
        }
    }

    static String read(ServletContext app, String name) {
        try (InputStream file = app.getResourceAsStream("/WEB-INF/" + name)) {
            return file == null ? "" : new String(file.readAllBytes(), UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
