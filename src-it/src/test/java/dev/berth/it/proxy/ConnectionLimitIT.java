package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A back end that has all the connections it may have, which here are two. */
class ConnectionLimitIT {
    private static final String LIMIT = "berth.backendConnections";
    private static final Semaphore HELD = new Semaphore(0);
    private static final Semaphore GO_ON = new Semaphore(0);

    private static Sandbox sandbox;
    private static List<AutoCloseable> parts;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        ScriptedBackend one = ScriptedBackend.tcp(ConnectionLimitIT::answer);
        ScriptedBackend two = ScriptedBackend.tcp(call -> call.ok("two"));
        System.setProperty(LIMIT, "2");
        AutoCloseable front = Front.start(sandbox.define("ONE", one.port()).define("TWO", two.port()), """
                BalancerMember balancer://both http://127.0.0.1:@ONE@/both disablereuse=On
                BalancerMember balancer://both http://127.0.0.1:@TWO@/both status=+H
                ProxyPass /both/ balancer://both/
                ProxyPass /dead/ http://127.0.0.1:@CLOSED@/
                ProxyPass / http://127.0.0.1:@ONE@/ disablereuse=On
                """);
        parts = List.of(front, one, two, sandbox);
    }

    @AfterAll
    static void stop() throws Exception {
        System.clearProperty(LIMIT);
        for (AutoCloseable part : parts) {
            part.close();
        }
    }

    private static void answer(ScriptedBackend.Call call) throws Exception {
        if (call.path().equals("/hold")) {
            HELD.release();
            GO_ON.acquire();
        }
        call.ok("one");
    }

    @Test
    void oneMoreRequestGets503OrAnotherMemberUntilThereIsRoom() throws Exception {
        try (RawHttp first = hold();
                RawHttp second = hold()) {
            for (int i = 0; i < 3; i++) {
                assertEquals(503, get("/a").status());
            }
            assertEquals("two", get("/both/a").text());
            Eventually.holds("the reason", () -> log().contains("it has 2 connections already"));

            GO_ON.release(2);
            assertEquals("oneone", first.read().text() + second.read().text());
        }
        Eventually.holds("room", () -> get("/a").status() == 200);
        // A member that had been taken for dead would be left alone for longer than this goes on.
        for (int i = 0; !get("/both/a").text().equals("one"); i++) {
            assertTrue(i < 100, "the member is still left out");
            Thread.sleep(50);
        }
    }

    @Test
    void aConnectionThatWasRefusedTakesNoRoom() throws Exception {
        for (int i = 0; i < 4; i++) {
            assertEquals(503, get("/dead/a").status());
        }
        String refusal = sandbox.fill(":@CLOSED@ cannot be reached: Connection refused");
        Eventually.holds(
                "four refusals",
                () -> log().lines().filter(line -> line.contains(refusal)).count() == 4);
    }

    private static RawHttp hold() throws Exception {
        RawHttp client = RawHttp.open(sandbox.port()).send(RawHttp.request("GET", "a.test", "/hold"));
        assertTrue(HELD.tryAcquire(60, TimeUnit.SECONDS));
        return client;
    }

    private static String log() throws IOException {
        return sandbox.read("logs/error.log");
    }

    private static RawReply get(String path) throws IOException {
        return RawHttp.get(sandbox.port(), "a.test", path);
    }
}
