package dev.berth.ee11;

import dev.berth.ee.jsp.PageFactory;
import dev.berth.server.webapp.environment.AppContext;
import dev.berth.server.webapp.environment.AppSetup;
import dev.berth.server.webapp.environment.ServletEnvironment;
import java.io.IOException;

/** Runs jakarta.servlet apps on Jetty's ee11. */
public final class JakartaEnvironment implements ServletEnvironment {
    static {
        PageFactory.install();
    }

    @Override
    public AppContext assemble(AppSetup setup, ClassLoader parent) throws IOException {
        return new JakartaApp(setup).assemble(parent);
    }
}
