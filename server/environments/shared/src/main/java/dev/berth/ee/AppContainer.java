package dev.berth.ee;

import dev.berth.config.text.Octets;
import dev.berth.ee.el.PageLanguage;
import dev.berth.ee.files.AppResources;
import dev.berth.ee.files.FileCache;
import dev.berth.ee.login.Authenticator;
import dev.berth.ee.login.SharedLogin;
import dev.berth.ee.wire.SetCookie;
import dev.berth.server.core.request.ServletPaths;
import dev.berth.server.webapp.environment.AppSetup;
import dev.berth.server.webapp.tomcat.ContextOptions;
import dev.berth.server.webapp.tomcat.ContextXml;
import dev.berth.server.webapp.tomcat.Tomcat;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.MappingMatch;
import java.io.IOException;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** What all the requests of one app share, and the answers that its ServletContext gives in Jetty's place. */
public final class AppContainer {
    public final AppResources resources;
    final TomcatApp app;
    final AppSetup setup;
    final ContextOptions options;
    final Limits limits;
    final FileCache files;
    final SetCookie cookies;
    final Logger log;
    final @Nullable SharedLogin sharedLogin;
    final boolean redirectsFolders;

    /** Empty for the root. */
    final String path;

    final String encodedPath;
    private volatile @Nullable Routes routes;
    private volatile @Nullable Authenticator authenticator;
    private volatile @Nullable PageLanguage pageLanguage;

    AppContainer(TomcatApp app, AppSetup setup) throws IOException {
        this.app = app;
        this.setup = setup;
        this.options = setup.contextXml().options();
        this.limits = Limits.of(options, setup.contextXml().placed().isFromTomcat());
        this.resources = new AppResources(
                setup.root(), setup.contextXml().mounts().added(), options.flag("allowLinking", false));
        this.files = new FileCache(resources);
        this.cookies = SetCookie.of(options);
        this.log = setup.log();
        this.sharedLogin = SharedLogin.of(setup);
        this.redirectsFolders = options.flag("mapperDirectoryRedirectEnabled", false);
        this.path = setup.contextPath().equals("/") ? "" : setup.contextPath();
        this.encodedPath = URIUtil.encodePath(path);
    }

    ServletContext context() {
        return app.getServletContext();
    }

    Routes routes() {
        Routes known = routes;
        if (known == null) {
            known = new Routes(app.getServletHandler(), app.getWelcomeFiles(), files);
            routes = known;
        }
        return known;
    }

    void mappingsChanged() {
        routes = null;
    }

    Authenticator authenticator() {
        Authenticator known = authenticator;
        if (known == null) {
            known = new Authenticator(app.constraints(), setup.users(), options, sharedLogin);
            authenticator = known;
        }
        return known;
    }

    /** Made when Jasper first asks for it, as it would make its own. */
    public Object pageLanguage() {
        PageLanguage known = pageLanguage;
        return known != null ? known : firstPageLanguage();
    }

    private synchronized Object firstPageLanguage() {
        if (pageLanguage == null) {
            pageLanguage = new PageLanguage();
        }
        return pageLanguage;
    }

    /** Takes an encoded path, perhaps with a query. Null if it leaves the app. */
    public @Nullable Dispatcher dispatcher(@Nullable String target) {
        if (target == null) {
            return null;
        } else if (!target.startsWith("/")) {
            throw new IllegalArgumentException("the path " + target + " does not start with a slash");
        }
        int question = target.indexOf('?');
        String uri = question < 0 ? target : target.substring(0, question);
        String decoded = AppResources.normalise(
                Octets.toText(ServletPaths.seen(Octets.fromText(uri))).replace('\\', '/'));
        return decoded == null
                ? null
                : new Dispatcher(
                        this,
                        routes().find(decoded),
                        encodedPath + uri,
                        question < 0 ? null : target.substring(question + 1));
    }

    public @Nullable Dispatcher namedDispatcher(@Nullable String name) {
        return name != null && app.getServletHandler().getServlet(name) instanceof ServletSlot servlet
                ? new Dispatcher(this, new Route(servlet, "", null, MappingMatch.EXACT), null, null)
                : null;
    }

    /** ServletContext.getContext. An app of the other servlet API is out of reach. */
    public @Nullable ServletContext contextAt(@Nullable String uri) {
        if (uri == null || !uri.startsWith("/")) {
            return null;
        }
        ContextXml own = setup.contextXml();
        for (String prefix = uri; ; prefix = prefix.substring(0, prefix.lastIndexOf('/'))) {
            if (prefix.equals(path)) {
                return context();
            }
            Tomcat.Running other =
                    own.tomcat().beside(setup.site(), own.placed(), prefix.isEmpty() ? "/" : Octets.fromText(prefix));
            if (other != null || prefix.isEmpty()) {
                AppContainer found = other == null ? null : other.handler().getBean(AppContainer.class);
                return found != null && (found.equals(this) || options.flag("crossContext", false))
                        ? found.context()
                        : null;
            }
        }
    }
}
