package dev.berth.it.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Ports;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A decision that is repeated for speed must never be given to a request that would have had another. */
class RepeatedDecisionsIT {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "Require ip 127.0.0.2",
                "Require expr %{REMOTE_ADDR} == '127.0.0.2'",
                "Require expr %{CONN_REMOTE_ADDR} == '127.0.0.2'",
                "Order allow,deny\nAllow from 127.0.0.2",
                "SetEnvIf X-Key ^open$ door\nRequire env door",
                "SetEnvIf ^X-K ^open$ door\nRequire env door",
                "<If \"req('X-Key') != 'open'\">\nRequire all denied\n</If>",
                "RewriteEngine On\nRewriteCond %{HTTP:X-Key} !=open\nRewriteRule ^ - [F]",
                "Require ip 127.9.9.9"
            })
    void aStrangerIsRefusedRightAfterAMemberWasServed(String rule) throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/index.html", "for members");
            String configuration = """
                    Listen 127.0.0.1:@PORT1@
                    DocumentRoot htdocs
                    ErrorLog logs/error.log
                    RemoteIPHeader X-Client
                    RemoteIPInternalProxy 127.0.0.2
                    <Directory @ROOT@/htdocs>
                    """ + rule + "\n</Directory>\n";
            String proxied = rule.contains("127.9.9.9") ? "X-Client: 127.9.9.9" : "X-Other: 1";
            try (EmbeddedBerth unused = EmbeddedBerth.start(sandbox, configuration);
                    RawHttp member = RawHttp.open(Ports.local(sandbox.port()), InetAddress.getByName("127.0.0.2"));
                    RawHttp stranger = RawHttp.open(sandbox.port())) {
                for (int round = 0; round < 10; round++) {
                    assertEquals(
                            "for members",
                            member.ask(RawHttp.request("GET", "a.test", "/", "X-Key: open", proxied))
                                    .text());
                    assertEquals(
                            403,
                            stranger.ask(RawHttp.request("GET", "a.test", "/")).status());
                }
            }
        }
    }

    @Test
    void aStrangerDoesNotReachTheBackEndRightAfterAMemberDid() throws Exception {
        try (Sandbox sandbox = new Sandbox();
                EmbeddedBerth unused = EmbeddedBerth.start(sandbox, """
                            Listen 127.0.0.1:@PORT1@
                            ErrorLog logs/error.log
                            ProxyPass / http://127.0.0.1:@CLOSED@/
                            <Location />
                                Require ip 127.0.0.2
                            </Location>
                            """)) {
            for (int round = 0; round < 10; round++) {
                try (RawHttp member = RawHttp.open(Ports.local(sandbox.port()), InetAddress.getByName("127.0.0.2"))) {
                    assertEquals(
                            503,
                            member.ask(RawHttp.request("GET", "a.test", "/")).status());
                }
                assertEquals(403, RawHttp.get(sandbox.port(), "a.test", "/").status());
            }
        }
    }

    @Test
    void aRandomMapStillChoosesForEachRequest() throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/a.txt", "a");
            sandbox.write("htdocs/b.txt", "b");
            sandbox.write("map.txt", "any a|b\n");
            try (EmbeddedBerth unused = EmbeddedBerth.start(sandbox, """
                            Listen 127.0.0.1:@PORT1@
                            DocumentRoot htdocs
                            RewriteEngine On
                            RewriteMap pick rnd:@ROOT@/map.txt
                            RewriteRule ^/$ /${pick:any}.txt
                            """)) {
                StringBuilder answers = new StringBuilder();
                for (int n = 0; n < 100; n++) {
                    answers.append(RawHttp.get(sandbox.port(), "a.test", "/").text());
                }
                // By chance alone, forty alike in a row come once in ten billion runs.
                assertFalse(answers.toString().matches(".*(a{40}|b{40}).*"), answers.toString());
            }
        }
    }
}
