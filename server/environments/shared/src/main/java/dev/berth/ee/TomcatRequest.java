package dev.berth.ee;

import dev.berth.config.text.Octets;
import dev.berth.ee.wire.ContentType;
import dev.berth.ee.wire.Locales;
import dev.berth.ee.wire.RequestCookies;
import dev.berth.server.ground.http.AjpHeaders;
import dev.berth.server.webapp.environment.SiteUsers.Verified;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.security.Principal;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.URIUtil;
import org.jspecify.annotations.Nullable;

/** The request that an app is given. A method with no @Override is in only one of the two APIs. */
@SuppressWarnings({"MissingOverride", "deprecation"})
public final class TomcatRequest extends HttpServletRequestWrapper {
    final Visit visit;
    private final HttpServletRequest jettys;
    private @Nullable List<Cookie> cookies;

    TomcatRequest(HttpServletRequest jettys, Visit visit) {
        super(jettys);
        this.jettys = jettys;
        this.visit = visit;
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

    /** httpd joined the lines of a header. HTTP/2 splits Cookie at its semicolons. */
    @Override
    public @Nullable String getHeader(String name) {
        HttpFields lines = visit.core().getHeaders();
        String joined = null;
        for (int i = 0; i < lines.size(); i++) {
            HttpField line = lines.getField(i);
            if (line.is(name) && line.getValue() != null) {
                joined = joined == null ? line.getValue() : joined + jointOf(name) + line.getValue();
            }
        }
        return joined;
    }

    private String jointOf(String header) {
        return HttpHeader.COOKIE.is(header) && !getProtocol().startsWith("HTTP/1") ? "; " : ", ";
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        String value = getHeader(name);
        return value == null ? Collections.emptyEnumeration() : Collections.enumeration(List.of(value));
    }

    @Override
    public Enumeration<String> getHeaderNames() {
        List<String> names = Collections.list(jettys.getHeaderNames());
        // Tomcat spells those that AJP sends as numbers in lower case.
        names.replaceAll(name -> AjpHeaders.OF_REQUEST.contains(Octets.lower(name)) ? Octets.lower(name) : name);
        return Collections.enumeration(names);
    }

    @Override
    public Cookie @Nullable [] getCookies() {
        if (cookies == null) {
            cookies = RequestCookies.of(Objects.requireNonNullElse(getHeader("Cookie"), ""));
        }
        return cookies.isEmpty() ? null : cookies.toArray(Cookie[]::new);
    }

    @Override
    public Locale getLocale() {
        return getLocales().nextElement();
    }

    @Override
    public Enumeration<Locale> getLocales() {
        return Collections.enumeration(Locales.of(Collections.list(jettys.getHeaders("Accept-Language"))));
    }

    @Override
    public String getRemoteAddr() {
        return withoutBrackets(jettys.getRemoteAddr());
    }

    @Override
    public String getRemoteHost() {
        return getRemoteAddr();
    }

    @Override
    public String getLocalAddr() {
        return withoutBrackets(jettys.getLocalAddr());
    }

    @Override
    public String getLocalName() {
        return getServerName();
    }

    private static String withoutBrackets(String address) {
        return address.startsWith("[") ? address.substring(1, address.length() - 1) : address;
    }

    @Override
    public @Nullable String getContentType() {
        return visit.body.type();
    }

    @Override
    public long getContentLengthLong() {
        return visit.body.length();
    }

    @Override
    public int getContentLength() {
        return getContentLengthLong() > Integer.MAX_VALUE ? -1 : (int) getContentLengthLong();
    }

    @Override
    public @Nullable String getCharacterEncoding() {
        return visit.body.encoding();
    }

    @Override
    public void setCharacterEncoding(@Nullable String name) throws UnsupportedEncodingException {
        if (name != null) {
            ContentType.charsetNamed(name);
        }
        visit.body.setEncoding(name);
    }

    public void setCharacterEncoding(@Nullable Charset charset) {
        visit.body.setEncoding(charset == null ? null : charset.name());
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        return visit.body.stream();
    }

    @Override
    public BufferedReader getReader() throws IOException {
        return visit.body.reader();
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        return visit.dispatch.parameters(visit.body);
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    public @Nullable String getParameter(String name) {
        return visit.dispatch.parameter(name, visit.body);
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        String[] values = getParameterMap().get(name);
        return values == null ? null : values.clone();
    }

    @Override
    public Collection<Part> getParts() throws IOException, ServletException {
        return visit.body.parts();
    }

    @Override
    public @Nullable Part getPart(String name) throws IOException, ServletException {
        return getParts().stream()
                .filter(part -> part.getName().equals(name))
                .findFirst()
                .orElse(null);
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
