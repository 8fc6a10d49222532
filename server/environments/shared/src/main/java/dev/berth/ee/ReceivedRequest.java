package dev.berth.ee;

import dev.berth.config.text.Octets;
import dev.berth.ee.wire.ContentType;
import dev.berth.ee.wire.Locales;
import dev.berth.ee.wire.RequestCookies;
import dev.berth.server.ground.http.AjpHeaders;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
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
import org.jspecify.annotations.Nullable;

/**
 * What the client has sent, as an app is given it: addresses, headers, content and parameters. A method with no
 * {@code @Override} is in only one of the two APIs.
 */
@SuppressWarnings("MissingOverride")
public abstract sealed class ReceivedRequest extends HttpServletRequestWrapper permits TomcatRequest {
    final HttpServletRequest jettys;
    final Visit visit;
    private @Nullable List<Cookie> cookies;
    private @Nullable List<Locale> locales;

    ReceivedRequest(HttpServletRequest jettys, Visit visit) {
        super(jettys);
        this.jettys = jettys;
        this.visit = visit;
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
        return locales().get(0);
    }

    @Override
    public Enumeration<Locale> getLocales() {
        return Collections.enumeration(locales());
    }

    /** JSTL asks for each number or date that it formats. */
    private List<Locale> locales() {
        if (locales == null) {
            locales = Locales.of(Collections.list(jettys.getHeaders("Accept-Language")));
        }
        return locales;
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
}
