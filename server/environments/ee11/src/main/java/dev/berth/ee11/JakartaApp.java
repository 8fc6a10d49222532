package dev.berth.ee11;

import dev.berth.ee.Servlets;
import dev.berth.ee.TomcatApp;
import dev.berth.ee.Visit;
import dev.berth.ee.el.PageLanguage;
import dev.berth.ee.login.Constraints;
import dev.berth.server.webapp.environment.AppContext;
import dev.berth.server.webapp.environment.AppSetup;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.List;
import java.util.Set;
import org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.http.pathmap.MatchedResource;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.session.AbstractSessionManager;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** The places at which ee11 hands over to the shared sources. */
final class JakartaApp extends TomcatApp {
    private final JakartaConstraints constraints = new JakartaConstraints();

    JakartaApp(AppSetup setup) throws IOException {
        super(setup);
    }

    AppContext assemble(ClassLoader parent) throws IOException {
        setTempDirectoryPersistent(true);
        setSessionHandler(new JakartaSessions());
        setSecurityHandler(constraints);
        setErrorHandler(new JettysErrors());
        return assemble(parent, new ToVisit());
    }

    @Override
    protected Constraints constraints() {
        return constraints;
    }

    @Override
    protected ContextHandler core() {
        return this;
    }

    @Override
    protected AbstractSessionManager sessions() {
        return getSessionHandler();
    }

    /** For getVirtualServerName. The site has been chosen already, so the name is not matched against anything. */
    @Override
    public List<String> getVirtualHosts() {
        return List.of(setup.site());
    }

    @Override
    protected void requestInitialized(Request core, HttpServletRequest request) {
        super.requestInitialized(core, Visit.to(container, request).request());
    }

    @Override
    protected void requestDestroyed(Request core, HttpServletRequest request) {
        super.requestDestroyed(core, Visit.to(container, request).request());
    }

    @Override
    public ServletContextApi newServletContextApi() {
        return new Facade();
    }

    private final class ToVisit extends Servlets {
        private volatile @Nullable MatchedResource<MappedServlet> anyServlet;

        ToVisit() {
            super(JakartaApp.this.container);
        }

        /** Jetty needs a servlet for each request, but it is the Visit that chooses the one to run. */
        @Override
        public @Nullable MatchedResource<MappedServlet> getMatchedServlet(String target) {
            MatchedResource<MappedServlet> known = anyServlet;
            if (known == null || !target.startsWith("/")) {
                return super.getMatchedServlet(target);
            }
            return known;
        }

        @Override
        public void initialize() throws Exception {
            super.initialize();
            anyServlet = super.getMatchedServlet("/");
        }

        @Override
        protected FilterChain getFilterChain(HttpServletRequest request, String path, ServletHolder holder) {
            return (given, response) -> Visit.to(container, request).enter();
        }
    }

    private final class Facade extends ServletApiContext {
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
        public boolean handle(Request request, Response response, Callback callback) throws Exception {
            ServletContextRequest inApp = Request.asInContext(request, ServletContextRequest.class);
            if (inApp == null || inApp.getServletChannel().getCallback() == null) {
                return new ErrorHandler().handle(request, response, callback);
            }
            Visit.to(container, inApp.getServletApiRequest())
                    .fail(response.getStatus(), (Throwable) request.getAttribute(ERROR_EXCEPTION));
            callback.succeeded();
            return true;
        }
    }
}
