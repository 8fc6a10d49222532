package dev.berth.it.webapp;

import static io.restassured.RestAssured.given;
import static org.hamcrest.Matchers.equalTo;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Sandbox;
import io.restassured.response.ValidatableResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarPerHostIT {
    private static final String CONF = TwoSites.conf("""
            <IfModule berth>
                WebApp /elsewhere @ROOT@/srv/some.war
                WebApp /absent @ROOT@/srv/absent.war
            </IfModule>
            """) + """
            Listen 127.0.0.1:@PORT2@
            <VirtualHost *:@PORT2@>
                ServerName A.test
            </VirtualHost>
            """;

    private static Sandbox sandbox;
    private static Child berth;

    @BeforeAll
    static void start() throws IOException {
        sandbox = new Sandbox();
        sandbox.write("htdocs/shopping.txt", "a file");
        TestWar echo = TestWar.echo();
        echo.version("a").install(sandbox, "a.test/shop.war");
        echo.version("nested").install(sandbox, "a.test/shop#admin.war");
        echo.version("b").install(sandbox, "b.test/shop.war");
        echo.version("root").install(sandbox, "b.test/ROOT.war");
        echo.version("odd").install(sandbox, "a.test/caf\u00e9 bar.war");
        echo.version("folder").unpackTo(sandbox, "base/webapps/a.test/folder");
        echo.version("declared").writeTo(sandbox, "srv/some.war");
        echo.with("WEB-INF/fail", "no licence key").install(sandbox, "a.test/broken.war");
        echo.version("slow").with("WEB-INF/wait-for", sandbox.path("go")).install(sandbox, "a.test/slow.war");
        echo.install(sandbox, "b.tset/lost.war");
        sandbox.write("base/webapps/a.test/garbage.war", "not a zip");
        // The last line of the start would wait for the slow app.
        berth = Child.start(Distribution.runCommand(sandbox, CONF)).awaitOutput("http://a.test");
    }

    @AfterAll
    static void stop() throws IOException {
        berth.close();
        sandbox.close();
    }

    private static ValidatableResponse get(int port, String host, String path) {
        return given().baseUri("http://127.0.0.1")
                .port(sandbox.port(port))
                .urlEncodingEnabled(false)
                .header("Host", host)
                .redirects()
                .follow(false)
                .get(path)
                .then();
    }

    @ParameterizedTest
    @CsvSource({
        "a.test, /shop, a",
        "b.test, /shop, b",
        "www.a.test, /shop, a",
        "stranger.test, /shop, a",
        "a.test, /shop/admin, nested",
        "b.test, '', root",
        "a.test, /folder, folder",
        "a.test, /elsewhere, declared",
        "a.test, /caf%C3%A9%20bar, odd"
    })
    void hostAndPathChooseTheApp(String host, String contextPath, String version) {
        get(1, host, contextPath + "/probe/version").statusCode(200).body(equalTo(version));
    }

    @Test
    void filesAreServedBesideTheApps() {
        get(1, "a.test", "/shopping.txt").statusCode(200).body(equalTo("a file"));
        get(1, "a.test", "/shop?x=1").statusCode(302).header("Location", "/shop/?x=1");
    }

    @Test
    void sitesOfOneNameShareAnInstanceButNotWhatOnlyOneDeclares() {
        String instance = get(1, "a.test", "/shop/probe/instance")
                .statusCode(200)
                .extract()
                .asString();
        get(2, "a.test", "/shop/probe/instance").body(equalTo(instance));
        get(2, "a.test", "/elsewhere/probe/version").statusCode(404);
    }

    @ParameterizedTest
    @CsvSource({"broken, no licence key", "garbage, is not a whole WAR", "absent, absent.war does not exist"})
    void appThatCannotStartAnswers503AndTheLogSaysWhy(String app, String cause) {
        get(1, "a.test", "/" + app + "/").statusCode(503);
        TwoSites.awaitLog(sandbox, cause);
    }

    @Test
    void requestsToAStartingAppAreHeldWhileOthersAreServed() throws Exception {
        CompletableFuture<String> held = new Visitor(sandbox.port(), "a.test").textLater("/slow/probe/version");
        TwoSites.awaitLog(sandbox, "starting version slow");
        get(1, "a.test", "/shop/probe/version").statusCode(200);
        assertFalse(held.isDone());
        sandbox.write("go", "");
        assertEquals("slow", held.get());
    }

    @Test
    void folderThatMatchesNoSiteGetsAWarningWithTheNearestName() {
        assertTrue(berth.err().matches("(?s).*b\\.tset: warning: [^\n]*the nearest is b\\.test.*"), berth.err());
    }

    @Test
    void environmentThatNoAppNeedsIsNotLoaded() throws IOException {
        get(1, "a.test", "/shop/probe/version").statusCode(200);
        String classes = Jvm.ask(berth, "VM.class_hierarchy");
        assertTrue(classes.contains("org.eclipse.jetty.ee11."));
        assertFalse(classes.contains("org.eclipse.jetty.ee8."));
    }
}
