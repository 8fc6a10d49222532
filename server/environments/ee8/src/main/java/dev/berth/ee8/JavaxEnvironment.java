package dev.berth.ee8;

import dev.berth.ee.jsp.PageFactory;
import dev.berth.server.webapp.environment.AppContext;
import dev.berth.server.webapp.environment.AppSetup;
import dev.berth.server.webapp.environment.ServletEnvironment;
import java.io.IOException;

/** Runs javax.servlet apps on Jetty's ee8. */
public final class JavaxEnvironment implements ServletEnvironment {
    static {
        PageFactory.install();
    }

    @Override
    public AppContext assemble(AppSetup setup, ClassLoader parent) throws IOException {
        return new JavaxApp(setup).assemble(parent);
    }
}
