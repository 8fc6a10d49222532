package dev.berth.it.webapp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Eventually;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Base64;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One Tomcat installation, served with --tomcat: what needs a database, a directory, a jar or a second request. */
class InstallationIT {
    private static Installation installation;
    private static Sandbox sandbox;

    private final Visitor visitor = new Visitor(sandbox.port(), "a.test");

    @BeforeAll
    static void start() throws IOException {
        installation = new Installation();
        sandbox = installation.sandbox;
        installation.start();
    }

    @AfterAll
    static void stop() throws Exception {
        installation.stop();
    }

    @Test
    void setsThePropertiesOfSetenvWithoutRunningIt() throws IOException {
        assertEquals("live", visitor.text("/names/do.jsp?shop.stage"));
        assertEquals("the shop", visitor.text("/names/do.jsp?shop.name"));
        assertEquals("secret", visitor.text("/names/do.jsp?db.password"));
        assertFalse(Files.exists(sandbox.path("ran")));
    }

    @Test
    void linksToAGlobalPoolWhoseDriverLiesInTomcatsLib() throws IOException {
        assertEquals("2", visitor.text("/names/do.jsp?sql"));
    }

    @Test
    void sendsMailThroughASessionThatLogsIn() throws Exception {
        visitor.text("/names/do.jsp?mail");
        String heard = installation.mailbox().heard();
        String login = heard.replaceFirst("(?s).*AUTH PLAIN (\\S+).*", "$1");
        assertTrue(
                new String(Base64.getDecoder().decode(login), StandardCharsets.UTF_8).endsWith("sender\0stamp"), heard);
        assertTrue(heard.contains("MAIL FROM:<shop@a.test>") && heard.contains("thank you"), heard);
    }

    @ParameterizedTest
    @CsvSource({
        "filed,one,200",
        "stored,two,200",
        "stored,one,401",
        "idle,two,403",
        "stored' --,two,401",
        "listed,three,200",
        "listed,two,401",
        "listed,'',401",
        "list*,three,401"
    })
    void logsInAgainstAFileATableAndADirectory(String user, String password, int status) throws IOException {
        assertEquals(
                status,
                visitor.get("/basic/a.txt", Visitor.basic(user, password)).status());
    }

    @ParameterizedTest
    @CsvSource({"bound,listed,listed,200", "bound,listed,three,401", "direct,stored,two,200", "direct,filed,one,401"})
    void anAppsOwnRealmReplacesTheEngines(String app, String user, String password, int status) throws IOException {
        assertEquals(
                status,
                visitor.get("/" + app + "/a.txt", Visitor.basic(user, password)).status());
    }

    @ParameterizedTest
    @ValueSource(strings = {"logout", "invalidate"})
    void oneLoginServesAllAppsAndOneLogoutEndsIt(String way) throws IOException {
        RawReply first = visitor.get("/basic/in/who.jsp", Visitor.basic("filed", "one"));
        String shared = cookie(first, "JSESSIONIDSSO");
        RawReply second = ask("/digest/in/who.jsp", shared);
        assertEquals("filed BASIC true", second.text());
        String own = cookie(first, "JSESSIONID");
        assertEquals(
                "filed BASIC false", ask("/basic/who.jsp", shared + "; " + own).text());

        assertEquals(
                200,
                ask("/digest/who.jsp?" + way, shared + "; " + cookie(second, "JSESSIONID"))
                        .status());

        assertEquals(
                "null null true", ask("/basic/who.jsp", shared + "; " + own).text());
        RawReply refused = ask("/digest/a.txt", shared);
        assertEquals(401, refused.status());
        assertEquals("JSESSIONIDSSO=REMOVE", cookie(refused, "JSESSIONIDSSO"));
    }

    private static RawReply ask(String target, String cookies) throws IOException {
        return new Visitor(sandbox.port(), "a.test").get(target, "Cookie: " + cookies);
    }

    private static String cookie(RawReply reply, String name) {
        return reply.values("Set-Cookie").stream()
                .filter(cookie -> cookie.startsWith(name + "="))
                .findFirst()
                .orElseThrow()
                .split(";", 2)[0];
    }

    @ParameterizedTest
    @CsvSource({"one,200", "two,401"})
    void logsInByDigest(String password, String status) throws IOException {
        assertEquals(status, curl("--digest", "-u", "filed:" + password, "http://127.0.0.1:@PORT1@/digest/a.txt?q=1"));
    }

    @Test
    void logsInByCertificate() throws IOException {
        String url = "https://127.0.0.1:@PORT2@/certified/a.txt";
        assertEquals("200", curl("-k", "--cert", "@ROOT@/holder.crt", "--key", "@ROOT@/holder.key", url));
        assertEquals("401", curl("-k", url));
        assertEquals(
                401, visitor.get("/basic/a.txt", Visitor.basic("CN=holder", "")).status());
    }

    /** The status. */
    private static String curl(String... arguments) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                Programs.require("curl").toString(),
                "-s",
                "--noproxy",
                "*",
                "-H",
                "Host: a.test",
                "-w",
                "%{http_code}",
                "-o",
                "/dev/null");
        Stream.of(arguments).map(sandbox::fill).forEach(command.command()::add);
        return Programs.run(command).out();
    }

    @Test
    void givesAnAnswerItsLifetime() throws IOException {
        assertEquals("max-age=7200", visitor.get("/filters/a.txt").header("Cache-Control"));
    }

    @Test
    void takesOnlyTheNoncesThatItGaveOut() throws IOException {
        String link = visitor.text("/filters/csrf/link.jsp").replaceFirst(";[^?]*", "");
        assertEquals("next", visitor.text("/filters/csrf/" + link));
        assertEquals(403, visitor.get("/filters/csrf/" + link + "0").status());

        String token = visitor.get("/filters/rest/a.jsp", "X-CSRF-Token: Fetch").header("X-CSRF-Token");
        assertEquals(
                200,
                visitor.send("POST", "/filters/rest/a.jsp", "x", "X-CSRF-Token: " + token)
                        .status());
        assertEquals(
                409,
                visitor.send("POST", "/filters/rest/a.jsp", "x", "X-CSRF-Token: other")
                        .status());
    }

    @Test
    void runsAnAppThatBundlesTomcatsPoolLoggingAndJasper() throws IOException {
        assertEquals("true 3", visitor.text("/bundling/do.jsp"));
        assertEquals("3", visitor.text("/bundling9/do.jsp"));
    }

    @Test
    void choosesTheHostByItsAlias() throws IOException {
        assertEquals("page", visitor.at(sandbox.port(), "alias.test").text("/elsewhere/a.txt"));
        assertNotEquals(200, visitor.get("/elsewhere/a.txt").status());
    }

    @Test
    void writesAValvesLogInItsOwnBase() throws IOException {
        visitor.get("/names/logged");
        Eventually.holds(
                "the request is logged",
                () -> sandbox.read("base/logs/tomcat-hits.txt").contains("127.0.0.1 GET /names/logged 404\n"));
        assertFalse(Files.exists(sandbox.path("tomcat/logs")));
    }
}
