package dev.berth.ee;

import dev.berth.server.webapp.environment.SiteUsers.Verified;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.security.Principal;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/** The request that an app is given, with what the container has made of it: its place, attributes, session and user. */
public final class TomcatRequest extends ReceivedRequest {
    TomcatRequest(HttpServletRequest jettys, Visit visit) {
        super(jettys, visit);
    }

    @Override
    public String getMethod() {
        return visit.dispatch.method;
    }

    @Override
    public String getRequestURI() {
        return visit.dispatch.place.uri();
    }

    @Override
    public StringBuffer getRequestURL() {
        return new StringBuffer(Urls.origin(this)).append(getRequestURI());
    }

    @Override
    public String getContextPath() {
        return visit.dispatch.place.contextPath();
    }

    @Override
    public String getServletPath() {
        return visit.dispatch.place.route().servletPath();
    }

    @Override
    public @Nullable String getPathInfo() {
        return visit.dispatch.place.route().pathInfo();
    }

    @Override
    public @Nullable String getPathTranslated() {
        return visit.dispatch.app.resources.realPath(getPathInfo());
    }

    @Override
    public @Nullable String getQueryString() {
        return visit.dispatch.place.query();
    }

    @Override
    public HttpServletMapping getHttpServletMapping() {
        return visit.dispatch.place.route();
    }

    @Override
    public DispatcherType getDispatcherType() {
        return visit.dispatch.type;
    }

    @Override
    public ServletContext getServletContext() {
        return visit.dispatch.app.context();
    }

    @Override
    public @Nullable RequestDispatcher getRequestDispatcher(@Nullable String path) {
        if (path == null) {
            return null;
        }
        String target = path.contains("#") ? path.substring(0, path.indexOf('#')) : path;
        if (!target.startsWith("/")) {
            String own = Objects.toString(getAttribute(RequestDispatcher.INCLUDE_SERVLET_PATH), getServletPath())
                    + Objects.toString(getPathInfo(), "");
            target = (own.isEmpty() ? "/" : URIUtil.encodePath(own.substring(0, own.lastIndexOf('/') + 1))) + target;
        }
        return visit.dispatch.app.dispatcher(target);
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return Dispatch.owns(name) ? visit.dispatch.attributes().get(name) : jettys.getAttribute(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
        List<String> names = Collections.list(jettys.getAttributeNames());
        names.removeIf(name -> name.startsWith("org.eclipse.jetty.") || Dispatch.owns(name));
        names.addAll(visit.dispatch.attributes().keySet());
        return Collections.enumeration(names);
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        if (Dispatch.owns(name)) {
            visit.dispatch.setAttribute(name, value);
        } else if (value == null) {
            jettys.removeAttribute(name);
        } else {
            jettys.setAttribute(name, value);
        }
    }

    @Override
    public void removeAttribute(String name) {
        setAttribute(name, null);
    }

    @Override
    public HttpSession getSession() {
        return Objects.requireNonNull(getSession(true));
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        HttpSession session = jettys.getSession(false);
        if (session != null || !create) {
            return session;
        } else if (visit.response.isCommitted() && visit.app.app.sessions().isUsingCookies()) {
            throw new IllegalStateException("cannot create a session, as the response has been committed");
        }
        return visit.response.settingSessionCookie(() -> jettys.getSession(true));
    }

    @Override
    public String changeSessionId() {
        return visit.response.settingSessionCookie(jettys::changeSessionId);
    }

    @Override
    public @Nullable String getAuthType() {
        Verified user = visit.user();
        return user == null ? null : user.authType().intern();
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        Verified user = visit.user();
        return user == null ? null : user.identity().getUserPrincipal();
    }

    @Override
    public @Nullable String getRemoteUser() {
        Principal user = getUserPrincipal();
        return user == null ? null : user.getName();
    }

    @Override
    public boolean isUserInRole(@Nullable String role) {
        Verified user = visit.user();
        return user != null
                && role != null
                && !role.equals("*")
                && (role.equals("**") || user.identity().isUserInRole(visit.dispatch.servlet.getUserRoleLink(role)));
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws IOException, ServletException {
        if (response.isCommitted()) {
            throw new IllegalStateException("cannot authenticate, as the response has been committed");
        }
        return visit.app.authenticator().authenticate(visit);
    }

    @Override
    public void login(String name, String password) throws ServletException {
        if (visit.user() != null) {
            throw new ServletException("a user has logged in already");
        } else if (!visit.app.authenticator().logIn(visit, name, password)) {
            throw new ServletException("Login failed");
        }
    }

    @Override
    public void logout() {
        visit.app.authenticator().logOut(visit);
    }

    @Override
    public boolean isAsyncSupported() {
        return visit.dispatch.asyncSupported;
    }

    @Override
    public AsyncContext startAsync() {
        Dispatch brought = visit.dispatch;
        while (brought.beneath != null && brought.type != DispatcherType.ASYNC) {
            brought = brought.beneath;
        }
        return startAsync(this, visit.response, brought.place);
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        return startAsync(request, response, visit.dispatch.place);
    }

    private AsyncContext startAsync(ServletRequest request, ServletResponse response, Dispatch.Place place) {
        if (!isAsyncSupported()) {
            throw new IllegalStateException("a filter or servlet of this request does not support async");
        }
        visit.response.stopGathering();
        Async async = new Async(visit, jettys.startAsync(), request, response, place);
        async.setTimeout(visit.app.options.number("asyncTimeout", (int) async.getTimeout()));
        visit.async = async;
        return async;
    }

    @Override
    public AsyncContext getAsyncContext() {
        Async async = visit.async;
        if (async == null || !isAsyncStarted()) {
            throw new IllegalStateException("the request is not in async mode");
        }
        return async;
    }
}
