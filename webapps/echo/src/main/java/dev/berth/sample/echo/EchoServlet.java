package dev.berth.sample.echo;

import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Prints what the app sees of a request, as {@code name=value} lines. Parameters shape the answer:
 *
 * <pre>
 * status=N  header=NAME:VALUE  redirect=URL  session  attribute=NAME
 * cookie=NAME:VALUE [cookiePath=PATH] [cookieDomain=DOMAIN]
 * </pre>
 */
@WebServlet("/")
public final class EchoServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        shape(request, response);
        String redirect = request.getParameter("redirect");
        if (redirect != null) {
            response.sendRedirect(redirect);
            return;
        }
        response.setContentType("text/plain;charset=utf-8");
        describe(request, response.getWriter());
    }

    private static void shape(HttpServletRequest request, HttpServletResponse response) {
        if (request.getParameter("status") != null) {
            response.setStatus(Integer.parseInt(request.getParameter("status")));
        }
        if (request.getParameter("session") != null) {
            request.getSession();
        }
        for (String header : all(request, "header")) {
            String[] pair = header.split(":", 2);
            response.addHeader(pair[0], pair[1]);
        }
        for (String text : all(request, "cookie")) {
            String[] pair = text.split(":", 2);
            Cookie cookie = new Cookie(pair[0], pair[1]);
            cookie.setPath(request.getParameter("cookiePath"));
            if (request.getParameter("cookieDomain") != null) {
                cookie.setDomain(request.getParameter("cookieDomain"));
            }
            response.addCookie(cookie);
        }
    }

    private static void describe(HttpServletRequest request, PrintWriter out) throws IOException {
        out.println("method=" + request.getMethod());
        out.println("url=" + request.getRequestURL());
        out.println("uri=" + request.getRequestURI());
        out.println("contextPath=" + request.getContextPath());
        out.println("servletPath=" + request.getServletPath());
        out.println("query=" + request.getQueryString());
        out.println("scheme=" + request.getScheme());
        out.println("secure=" + request.isSecure());
        out.println("host=" + request.getServerName());
        out.println("port=" + request.getServerPort());
        out.println("client=" + request.getRemoteAddr());
        out.println("user=" + request.getRemoteUser());
        out.println("bodyBytes=" + request.getInputStream().readAllBytes().length);
        TreeMap<String, String> headers = new TreeMap<>();
        for (String name : Collections.list(request.getHeaderNames())) {
            headers.put(name.toLowerCase(Locale.ROOT), String.join(", ", Collections.list(request.getHeaders(name))));
        }
        headers.forEach((name, value) -> out.println("header." + name + "=" + value));
        for (String name : all(request, "attribute")) {
            out.println("attribute." + name + "=" + request.getAttribute(name));
        }
    }

    private static String[] all(HttpServletRequest request, String parameter) {
        return Objects.requireNonNullElse(request.getParameterValues(parameter), new String[0]);
    }
}
