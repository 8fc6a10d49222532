package dev.berth.ee8;

import dev.berth.ee.Servlets;
import dev.berth.ee.TomcatApp;
import dev.berth.ee.Visit;
import dev.berth.ee.el.PageLanguage;
import dev.berth.ee.login.Constraints;
import dev.berth.server.webapp.environment.AppContext;
import dev.berth.server.webapp.environment.AppSetup;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.Set;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.eclipse.jetty.ee8.nested.Request;
import org.eclipse.jetty.ee8.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.session.AbstractSessionManager;
import org.jspecify.annotations.Nullable;

/** The places at which ee8 hands over to the shared sources. */
final class JavaxApp extends TomcatApp {
    private final JavaxConstraints constraints = new JavaxConstraints();

    JavaxApp(AppSetup setup) throws IOException {
        super(setup);
        _apiContext = new Facade();
    }

    AppContext assemble(ClassLoader parent) throws IOException {
        // Loads them now: at the start Jetty would look through the app's class loader, which hides them.
        getConfigurations();
        setPersistTempDirectory(true);
        setSecurityHandler(constraints);
        setErrorHandler(new JettysErrors());
        return assemble(parent, new Servlets(container) {
            @Override
            public void doHandle(String target, Request base, HttpServletRequest request, HttpServletResponse response)
                    throws IOException, ServletException {
                base.setHandled(true);
                Visit.to(container, base).enter();
            }
        });
    }

    @Override
    protected Constraints constraints() {
        return constraints;
    }

    @Override
    protected ContextHandler core() {
        return getCoreContextHandler();
    }

    @Override
    protected AbstractSessionManager sessions() {
        return (AbstractSessionManager) getSessionHandler().getSessionManager();
    }

    /** For getVirtualServerName. The site has been chosen already, so the name is not matched against anything. */
    @Override
    public String[] getVirtualHosts() {
        return new String[] {setup.site()};
    }

    @Override
    protected void requestInitialized(Request base, HttpServletRequest request) {
        super.requestInitialized(base, Visit.to(container, base).request());
    }

    @Override
    protected void requestDestroyed(Request base, HttpServletRequest request) {
        super.requestDestroyed(base, Visit.to(container, base).request());
    }

    private final class Facade extends Context {
        @Override
        public @Nullable Object getAttribute(String name) {
            return PageLanguage.ATTRIBUTE.equals(name) ? container.pageLanguage() : super.getAttribute(name);
        }

        @Override
        public @Nullable String getRealPath(String path) {
            return container.resources.realPath(path);
        }

        @Override
        public @Nullable URL getResource(String path) throws MalformedURLException {
            return container.resources.url(path);
        }

        @Override
        public @Nullable InputStream getResourceAsStream(String path) {
            return container.resources.open(path);
        }

        @Override
        public @Nullable Set<String> getResourcePaths(String path) {
            return container.resources.list(path);
        }

        @Override
        public @Nullable String getMimeType(String file) {
            return mimeType(file);
        }

        @Override
        public @Nullable RequestDispatcher getRequestDispatcher(String path) {
            return container.dispatcher(path);
        }

        @Override
        public @Nullable RequestDispatcher getNamedDispatcher(String name) {
            return container.namedDispatcher(name);
        }

        @Override
        public @Nullable ServletContext getContext(String uri) {
            return container.contextAt(uri);
        }
    }

    private final class JettysErrors extends ErrorPageErrorHandler {
        @Override
        public boolean errorPageForMethod(String method) {
            return true;
        }

        @Override
        public void handle(String target, Request base, HttpServletRequest request, HttpServletResponse response)
                throws IOException {
            Visit.to(container, base)
                    .fail(response.getStatus(), (Throwable) base.getAttribute(RequestDispatcher.ERROR_EXCEPTION));
        }
    }
}
