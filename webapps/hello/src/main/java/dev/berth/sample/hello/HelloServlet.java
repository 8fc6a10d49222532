package dev.berth.sample.hello;

import jakarta.servlet.ServletContext;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;

/** Shows which site and app answered, and counts visits in a session, which outlives a redeploy and a restart. */
@WebServlet("")
public final class HelloServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private static final String PAGE = """
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Hello from %1$s</title>
            <link rel="stylesheet" href="/berth.css">
            <main>
              <p class="brand">Berth</p>
              <h1>Hello from %1$s</h1>
              <dl>
                <div><dt>Site</dt><dd>%1$s</dd></div>
                <div><dt>App</dt><dd>hello, at %2$s/</dd></div>
                <div><dt>API</dt><dd>jakarta.servlet %3$d.%4$d</dd></div>
                <div><dt>You asked for</dt><dd>%5$s</dd></div>
                <div><dt>Visits in your session</dt><dd>%6$d</dd></div>
              </dl>
              <p class="note">Restart Berth and load this page again: the count goes on.</p>
            </main>
            </html>
            """;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        ServletContext app = getServletContext();
        String page = PAGE.formatted(
                escape(app.getVirtualServerName()),
                escape(app.getContextPath()),
                app.getMajorVersion(),
                app.getMinorVersion(),
                escape(request.getRequestURL().toString()),
                countVisit(request.getSession()));
        response.setContentType("text/html;charset=utf-8");
        response.getWriter().write(page);
    }

    private static int countVisit(HttpSession session) {
        int visits = session.getAttribute("visits") instanceof Integer earlier ? earlier + 1 : 1;
        session.setAttribute("visits", visits);
        return visits;
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
