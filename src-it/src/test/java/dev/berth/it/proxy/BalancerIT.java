package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** How a balancer shares requests, and keeps a session with its member. */
class BalancerIT {
    private static Sandbox sandbox;
    private static ScriptedBackend one;
    private static ScriptedBackend other;
    private static AutoCloseable front;

    @BeforeAll
    static void start() throws Exception {
        sandbox = new Sandbox();
        one = ScriptedBackend.tcp(call -> call.ok("one"));
        other = ScriptedBackend.tcp(call -> call.ok("other"));

        sandbox.define("ONE", one.port()).define("TWO", other.port());
        front = Front.start(sandbox, """
                <Proxy balancer://weighted>
                    BalancerMember http://127.0.0.1:@ONE@ loadfactor=3 route=one
                    BalancerMember http://127.0.0.1:@TWO@ route=two
                    ProxySet stickysession=ROUTE
                </Proxy>
                <Proxy balancer://loyal>
                    BalancerMember http://127.0.0.1:@CLOSED@ route=dead
                    BalancerMember http://127.0.0.1:@TWO@ route=two
                    ProxySet stickysession=ID nofailover=On
                </Proxy>
                ProxyPass /weighted/ balancer://weighted/
                ProxyPass /loyal/ balancer://loyal/
                Header add Set-Cookie "ROUTE=.%{BALANCER_WORKER_ROUTE}e" env=BALANCER_ROUTE_CHANGED
                """);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : List.of(one, other, front, sandbox)) {
            part.close();
        }
    }

    @Test
    void membersShareRequestsByWeight() throws Exception {
        List<String> answers = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            answers.add(get("/weighted/x").text());
        }
        assertEquals(10, Collections.frequency(answers, "other"), 1);
    }

    @Test
    void aRouteCookieIsSetOnlyWhenTheRouteChanges() throws Exception {
        RawReply first = get("/weighted/x");
        RawReply second = get("/weighted/x", "Cookie: " + first.header("Set-Cookie"));
        assertEquals(first.text().equals("one") ? "ROUTE=.one" : "ROUTE=.two", first.header("Set-Cookie"));
        assertEquals(first.text(), second.text());
        assertEquals(List.of(), second.values("Set-Cookie"));
    }

    @Test
    void withoutFailoverASessionStaysWithItsDeadMember() throws Exception {
        assertEquals(503, get("/loyal/x", "Cookie: ID=1.dead").status());
        assertEquals("other", get("/loyal/x").text());
    }

    private static RawReply get(String path, String... headers) throws IOException {
        return RawHttp.get(sandbox.port(), "a.test", path, headers);
    }
}
