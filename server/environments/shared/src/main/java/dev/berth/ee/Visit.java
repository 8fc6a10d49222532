package dev.berth.ee;

import dev.berth.config.text.Octets;
import dev.berth.ee.files.FileServlet;
import dev.berth.ee.login.Visitor;
import dev.berth.server.core.request.ServletPaths;
import dev.berth.server.webapp.environment.SiteUsers.Verified;
import dev.berth.server.webapp.request.AppRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.MappingMatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** One request's stay in an app: through the constraints and filters to its servlet, and on to an error page. */
public final class Visit implements Visitor {
    final AppContainer app;
    final TomcatRequest request;
    final TomcatResponse response;
    final RequestBody body;
    volatile Dispatch dispatch;
    volatile @Nullable Async async;

    private final AppRequest core;
    private final @Nullable String path;
    private boolean begun;
    private boolean userKnown;
    private @Nullable Verified user;

    private Visit(AppContainer app, HttpServletRequest jettys, AppRequest core) {
        String uri = jettys.getRequestURI();
        this.app = app;
        this.core = core;
        this.path = pathOf(uri, app);
        Route route = app.routes().find(path == null ? "/" : path);
        this.dispatch = new Dispatch(
                app,
                new Dispatch.Place(uri, contextPathOf(uri, app), route, jettys.getQueryString()),
                jettys.getMethod());
        this.request = new TomcatRequest(jettys, this);
        this.response = new TomcatResponse(Api.responseOf(jettys), core.answer().getHeaders(), this);
        this.body = new RequestBody(jettys, this);
    }

    /** Given one of Jetty's own requests. */
    public static Visit to(AppContainer app, HttpServletRequest jettys) {
        AppRequest core = (AppRequest) jettys.getAttribute(AppRequest.ATTRIBUTE);
        if (core.visit instanceof Visit known) {
            return known;
        }
        Visit visit = new Visit(app, jettys, core);
        core.visit = visit;
        return visit;
    }

    /** Given a request that has been through the app's hands. */
    static Visit of(ServletRequest request) throws ServletException {
        if (request instanceof TomcatRequest own) {
            return own.visit;
        } else if (request instanceof ServletRequestWrapper wrapper) {
            return of(wrapper.getRequest());
        } else if (request.getAttribute(AppRequest.ATTRIBUTE) instanceof AppRequest core
                && core.visit instanceof Visit visit) {
            return visit;
        }
        throw new ServletException("a dispatcher takes the container's request, or a wrapper of it");
    }

    /** Within the app; null if it is not text in the connector's charset. */
    private static @Nullable String pathOf(String uri, AppContainer app) {
        String octets =
                ServletPaths.seen(uri).substring(Octets.fromText(app.path).length());
        if (Octets.isAscii(octets)) {
            return octets;
        }
        ByteBuffer bytes = StandardCharsets.ISO_8859_1.encode(octets);
        Charset charset = app.limits.uriCharset();
        try {
            return (Api.JAKARTA ? charset.newDecoder().decode(bytes) : charset.decode(bytes)).toString();
        } catch (CharacterCodingException malformed) {
            return null;
        }
    }

    /** As the client spelt it, so that the URI starts with it. */
    private static String contextPathOf(String uri, AppContainer app) {
        if (uri.startsWith(app.encodedPath) && uri.startsWith("/", app.encodedPath.length())) {
            return app.encodedPath;
        }
        for (int end = uri.indexOf('/', 1); end >= 0; end = uri.indexOf('/', end + 1)) {
            if (Octets.toText(ServletPaths.seen(uri.substring(0, end))).equals(app.path)) {
                return uri.substring(0, end);
            }
        }
        return uri;
    }

    /** Each time that Jetty brings the request to the app: at first, and after AsyncContext.dispatch. */
    public void enter() throws IOException, ServletException {
        Async resumed = begun ? async : null;
        begun = true;
        try {
            if (resumed == null) {
                serveGathering();
            } else {
                resumed.resume();
            }
        } catch (Throwable failed) {
            if (request.isAsyncStarted()) {
                // Jetty tells the listeners, and comes back to fail() unless one of them answers.
                throw failed;
            }
            new Errors(this).reportFailure(failed);
            return;
        }
        Async waiting = async;
        if (response.hasUnreportedError() && waiting != null && waiting.isOpen()) {
            waiting.complete();
        } else if (response.hasUnreportedError() && !request.isAsyncStarted()) {
            new Errors(this).reportStatus();
        } else if (!request.isAsyncStarted() && !request.getMethod().equals("HEAD")) {
            response.dropFalseLength();
        }
        if (waiting == null) {
            core.answer().appHasFinished();
        }
    }

    /** Jetty has an error of its own to tell, such as a time-out. */
    public void fail(int status, @Nullable Throwable cause) throws IOException {
        response.startOver();
        response.markError(status, null);
        if (cause == null) {
            new Errors(this).reportStatus();
        } else {
            new Errors(this).reportFailure(cause);
        }
    }

    private void serveGathering() throws IOException, ServletException {
        response.startGathering();
        try {
            serve();
        } finally {
            response.stopGathering();
        }
    }

    private void serve() throws IOException, ServletException {
        Route route = dispatch.place.route();
        String routed = route.path();
        boolean toFiles = route.match() == MappingMatch.DEFAULT;
        response.forgetJettysExpires(null);
        if (core.getAttribute(AppRequest.REFUSAL) instanceof Integer status) {
            response.sendError(status);
        } else if (path == null) {
            response.sendError(HttpStatus.BAD_REQUEST_400);
        } else if (dispatch.method.equals("TRACE")) {
            // HttpServlet would echo the request, with its cookies.
            response.setHeader("Allow", "GET, HEAD, POST, OPTIONS");
            response.sendError(HttpStatus.METHOD_NOT_ALLOWED_405);
        } else if (toFiles
                && (path.isEmpty()
                        || (app.redirectsFolders
                                && !path.endsWith("/")
                                && app.files.isFolder(path)
                                && !isPrivate(path)))) {
            FileServlet.redirectToFolder(request, response);
        } else if (app.authenticator().admits(this, path.isEmpty() ? "/" : path, path.isEmpty() ? "/" : routed)) {
            if (isPrivate(path) || isPrivate(routed)) {
                response.sendError(HttpStatus.NOT_FOUND_404);
            } else {
                app.routes()
                        .filters
                        .chain(this, DispatcherType.REQUEST, routed, route.servlet())
                        .doFilter(request, response);
            }
        }
    }

    private static boolean isPrivate(String path) {
        return isWithin(path, "/WEB-INF") || isWithin(path, "/META-INF");
    }

    private static boolean isWithin(String path, String folder) {
        return path.regionMatches(true, 0, folder, 0, folder.length())
                && (path.length() == folder.length() || path.charAt(folder.length()) == '/');
    }

    /** A WebSocket's session asks Jetty who its user is. */
    void tellJettyOfUser() {
        Verified known = user();
        if (known != null) {
            Api.setUser((HttpServletRequest) request.getRequest(), known);
        }
    }

    boolean asksForUpgrade() {
        return core.getHeaders().getField(HttpHeader.UPGRADE) != null || dispatch.method.equals("CONNECT");
    }

    @Override
    public HttpServletRequest request() {
        return request;
    }

    @Override
    public HttpServletResponse response() {
        return response;
    }

    @Override
    public AppRequest core() {
        return core;
    }

    @Override
    public void show(String page, String method) throws IOException, ServletException {
        Dispatcher dispatcher = app.dispatcher(page.startsWith("/") ? page : "/" + page);
        if (dispatcher == null) {
            throw new ServletException("the page " + page + " is not in the app");
        }
        String own = dispatch.method;
        dispatch.method = method;
        try {
            dispatcher.forward(request, response);
        } finally {
            dispatch.method = own;
        }
    }

    @Override
    public void replay(String method, String contentType, byte[] content) {
        dispatch.method = method;
        if (content.length > 0) {
            body.replay(contentType, content);
        }
    }

    @Override
    public @Nullable Verified user() {
        if (!userKnown) {
            setUser(app.authenticator().known(this));
        }
        return user;
    }

    @Override
    public void setUser(@Nullable Verified verified) {
        user = verified;
        userKnown = true;
    }
}
