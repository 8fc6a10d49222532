package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Sandbox;
import dev.berth.server.webapp.environment.ServletApi;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is kept from one expression or one write to the next must never show in an answer. */
class PagesIT {
    private static final String HEAD = """
            <%@ page contentType="text/plain;charset=UTF-8" session="false" import="java.util.*,API.el.*" %>\
            <%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>\
            <%@ taglib prefix="fn" uri="http://java.sun.com/jsp/jstl/functions" %>\
            <%@ taglib prefix="t" tagdir="/WEB-INF/tags" %>""";

    private static final Map<String, String> PAGES = Map.of(
            "values.jsp", """
            <% request.setAttribute("list", List.of("a", "b")); request.setAttribute("map", Map.of("empty", "key"));
            request.setAttribute("array", new int[] {7}); request.setAttribute("date", new Date(5));
            request.setAttribute("param", "hidden"); %>\
            ${list[1]} ${map['empty']} ${array[0]} ${date.time} ${param.q} [${unset}${unset.x}] ${Integer.MAX_VALUE} \
            ${fn:toUpperCase(param.q)} ${list.stream().map(x -> x += '!').toList()} ${1 + 1} <c:if test="${1 > 0}">${1 > 0}</c:if>""",
            "scopes.jsp", """
            <c:set var="x" value="page"/>${x} <t:show x="tag"/> ${x} <%
            ELContext el = pageContext.getELContext();
            ExpressionFactory factory = JspFactory.getDefaultFactory().getJspApplicationContext(application).getExpressionFactory();
            el.getVariableMapper().setVariable("x", factory.createValueExpression(request.getParameter("q"), String.class));
            %>${x}<% el.getVariableMapper().setVariable("x", null); %> ${x}""",
            "unimported.jsp", "[${Math.PI > 3}${Types.INTEGER}]",
            "imported.jsp", "<%@ page import='java.sql.*' %>[${Types.INTEGER}]",
            "pieces.jsp", """
            <% java.io.PrintWriter writer = response.getWriter();
            writer.write("dropped");
            response.resetBuffer();
            String text = "a\\uD83D\\uDE00\\u00e9".repeat(20_000);
            int step = Integer.parseInt(request.getParameter("q"));
            for (int at = 0, turn = 0; at < text.length(); at += step, turn++) {
                String piece = text.substring(at, Math.min(at + step, text.length()));
                if (step == 1) writer.write(piece.charAt(0));
                else if (turn % 3 == 0) writer.write(piece);
                else writer.write(piece.toCharArray());
                if (turn == 9) response.flushBuffer();
            } %>""",
            "length.jsp", """
            <% response.getWriter().write("a\\uD83D"); response.setContentLength(6); response.getWriter().write("\\uDE00b"); %>""");

    private static Sandbox sandbox;
    private static Child berth;

    private final Visitor visitor = new Visitor(sandbox.port(), "a.test");

    @BeforeAll
    static void start() throws IOException {
        sandbox = new Sandbox();
        for (ServletApi api : ServletApi.values()) {
            String name = api == ServletApi.JAKARTA ? "jakarta" : "javax";
            TestWar war = TestWar.echo(api).with("WEB-INF/tags/show.tag", "<%@ attribute name='x' %>${x}");
            for (Map.Entry<String, String> page : PAGES.entrySet()) {
                war = war.with("pages/" + page.getKey(), HEAD.replace("API", name) + page.getValue());
            }
            war.install(sandbox, "a.test/" + name + ".war");
        }
        berth = Distribution.serve(sandbox, TwoSites.conf());
    }

    @AfterAll
    static void stop() throws IOException {
        berth.close();
        sandbox.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/jakarta/pages/", "/javax/pages/"})
    void expressionsGiveEachRequestItsOwnValues(String pages) throws IOException {
        for (String q : List.of("one", "two")) {
            assertEquals(
                    "b key 7 5 %s [] 2147483647 %S [a!, b!] 2 true".formatted(q, q),
                    visitor.text(pages + "values.jsp?q=" + q));
            assertEquals("page tag page " + q + " page", visitor.text(pages + "scopes.jsp?q=" + q));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/jakarta/pages/", "/javax/pages/"})
    void nameThatIsNoClassInOnePageMayBeOneInAnother(String pages) throws IOException {
        for (int i = 0; i < 2; i++) {
            assertEquals("[true]", visitor.text(pages + "unimported.jsp"));
            assertEquals("[4]", visitor.text(pages + "imported.jsp"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/jakarta/pages/", "/javax/pages/"})
    void textArrivesWholeHoweverItIsCut(String pages) throws IOException {
        for (int step : List.of(1, 2, 7, 514, 4_097, 80_000)) {
            assertEquals("a\uD83D\uDE00\u00e9".repeat(20_000), visitor.text(pages + "pieces.jsp?q=" + step));
        }
        assertEquals("a\uD83D\uDE00b", visitor.text(pages + "length.jsp"));
    }
}
