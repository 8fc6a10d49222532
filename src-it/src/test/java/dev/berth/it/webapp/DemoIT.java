package dev.berth.it.webapp;

import static io.restassured.RestAssured.given;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Sandbox;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The zip, unpacked outside the checkout under a path with a space, and run with no arguments but a free port. */
class DemoIT {
    private static Sandbox sandbox;
    private static Path home;
    private static Child berth;

    @BeforeAll
    static void unzipAndRun() throws IOException {
        sandbox = new Sandbox();
        home = Distribution.unzip(sandbox.path("my servers"));
        TestWar.empty().with("marker", "").writeTo(sandbox, "my servers/" + home.getFileName() + "/lib/driver.jar");
        TestWar.echo().writeTo(sandbox, "my servers/" + home.getFileName() + "/webapps/www.localhost/echo.war");
        ProcessBuilder command = Distribution.command("run", "--port-offset", Integer.toString(sandbox.port() - 8080));
        command.command().set(0, home.resolve("bin/berth").toString());
        berth = Distribution.serve(command.directory(sandbox.root().toFile()));
    }

    @AfterAll
    static void stop() throws IOException {
        berth.close();
        sandbox.close();
    }

    private static RequestSpecification at(String host) {
        return given().baseUri("http://127.0.0.1").port(sandbox.port()).header("Host", host + ":" + sandbox.port());
    }

    @Test
    void startsWithNoWarning() {
        assertFalse(berth.err().contains("warning"), berth.err());
    }

    @Test
    void firstSiteServesItsFilesWithAnAppBesideThem() {
        at("www.localhost").get("/").then().statusCode(200).body(containsString("Three sites"));
        at("www.localhost").get("/hello").then().statusCode(200).body(containsString("hello, at /hello/"));
        at("127.0.0.1").get("/hello/").then().statusCode(200).body(containsString("Hello from www.localhost"));
    }

    @Test
    void twoSitesRunDifferentAppsAtOnePath() {
        at("store.localhost")
                .get("/")
                .then()
                .body(containsString("Hello from shop.localhost"), containsString("jakarta.servlet 6.1"));
        at("blog.localhost")
                .get("/")
                .then()
                .body(containsString("Hello from blog.localhost"), containsString("javax.servlet 4.0"));
        at("blog.localhost").get("/hello/").then().statusCode(404);
    }

    @Test
    void everySiteHasTheStyleSheetAndTheLinksKeepThePort() {
        at("shop.localhost").get("/berth.css").then().statusCode(200).contentType("text/css");
        at("www.localhost")
                .redirects()
                .follow(false)
                .get("/shop")
                .then()
                .header("Location", "http://shop.localhost:" + sandbox.port() + "/");
    }

    @Test
    void appsSeeWhatTheUserPutInLibButNotWhatBerthKeepsThere() {
        at("www.localhost").get("/echo/probe/resource?q=marker").then().body(containsString("true"));
        at("www.localhost")
                .get("/echo/probe/class?q=org.slf4j.Logger")
                .then()
                .statusCode(200)
                .body(not(containsString("true")));
    }

    @Test
    void itsFoldersRaiseNoWarningBesideAUsersOwnSites() throws IOException {
        Path own = sandbox.write("own.conf", "Listen 127.0.0.1:8080\nServerName own.test\n");
        String said = Distribution.run("check", "-f", own.toString(), "--base", home.toString())
                .expect(0)
                .said();
        assertFalse(said.contains("warning"), said);
    }
}
