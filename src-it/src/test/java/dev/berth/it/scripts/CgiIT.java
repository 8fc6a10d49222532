package dev.berth.it.scripts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What no recorded exchange shows: the lives of scripts' processes. */
class CgiIT {
    private static Site site(String configuration) throws IOException {
        return new Site("cgi", "ScriptAlias /bin/ @ROOT@/bin/\n" + configuration);
    }

    @Test
    void bothBodiesStream() throws Exception {
        try (Site site = site("")) {
            site.program("bin/echo", "#!/bin/sh\nprintf 'Content-Type: text/plain\\n\\n'\nexec cat\n");
            EmbeddedBerth berth = site.berth();
            try (berth;
                    RawHttp client = RawHttp.open(site.sandbox.port())) {
                client.send(Site.request("POST", "/bin/echo", "Content-Length: 11") + "first\n");
                BufferedReader lines = new BufferedReader(
                        new InputStreamReader(client.socket().getInputStream(), StandardCharsets.ISO_8859_1));
                assertTrue(lines.lines().anyMatch("first"::equals));
                client.send("last\n");
                assertTrue(lines.lines().anyMatch("last"::equals));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aScriptThatHangsOrLosesItsClientIsEndedWithItsChildren(boolean clientStays) throws Exception {
        try (Site site = site(clientStays ? "CGIScriptTimeout 2\n" : "Timeout 600\n")) {
            site.program("bin/hang", "#!/bin/sh\nsleep 600 &\necho $! >@ROOT@/run/child\nwait\n");
            EmbeddedBerth berth = site.berth();
            try (berth) {
                try (RawHttp client = RawHttp.open(site.sandbox.port())) {
                    client.send(Site.request("GET", "/bin/hang"));
                    Eventually.holds(
                            "the script runs",
                            () -> Files.exists(site.sandbox.path("run/child"))
                                    && site.sandbox.read("run/child").endsWith("\n"));
                    assertEquals(200, site.get("/plain.txt").status());
                    if (clientStays) {
                        assertEquals(504, client.read().status());
                    }
                }
                Site.awaitEnd(Long.parseLong(site.sandbox.read("run/child").strip()));
            }
        }
    }

    @Test
    void anAnswerThatHasNoBodyLosesItsLengthEvenIfThatIsTrusted() throws Exception {
        try (Site site = site("SetEnv ap_trust_cgilike_cl 1\n")) {
            site.program("bin/status", "#!/bin/sh\nprintf 'Status: %s\\nContent-Length: 2\\n\\nok' $QUERY_STRING\n");
            EmbeddedBerth berth = site.berth();
            try (berth) {
                for (int status : List.of(204, 304)) {
                    RawReply reply = site.get("/bin/status?" + status);
                    assertEquals(status, reply.status());
                    assertEquals(List.of(), reply.values("Content-Length"));
                }
            }
        }
    }

    @Test
    void aScriptThatPrintsNoHeadersGivesOneLogLineAndAnEntryInTheScriptLog() throws Exception {
        try (Site site = site("ScriptLog logs/script.log\n")) {
            site.program("bin/mute", "#!/bin/sh\n");
            EmbeddedBerth berth = site.berth();
            try (berth) {
                assertEquals(500, site.get("/bin/mute").status());
            }
            assertEquals(1, site.logged("bin/mute").size());
            assertTrue(site.sandbox.read("logs/script.log").contains("%% 500 " + site.sandbox.path("bin/mute")));
        }
    }

    @Test
    void aScriptHasNeitherBerthsCapabilitiesNorItsSockets() throws Exception {
        String setpriv = Programs.require("setpriv").toString();
        List<String> asUnderSystemd =
                List.of(setpriv, "--inh-caps=+net_bind_service", "--ambient-caps=+net_bind_service");
        ProcessBuilder trial = new ProcessBuilder(
                Stream.concat(asUnderSystemd.stream(), Stream.of("true")).toList());
        assumeTrue(trial.start().waitFor() == 0, "only root can hand a capability on");
        try (Site site = site("")) {
            site.program("bin/own", """
#!/bin/sh
printf 'Content-Type: text/plain\\n\\n'
grep CapAmb /proc/self/status
ls -l /proc/$$/fd | grep -c socket:
grep -h CapAmb /proc/$PPID/task/*/status | sort -u
""");
            ProcessBuilder command =
                    Distribution.runCommand(site.sandbox, Files.readString(site.sandbox.path("httpd.conf")));
            command.command().addAll(0, asUnderSystemd);
            try (Child berth = Distribution.serve(command)) {
                assertEquals(
                        "CapAmb:\t0000000000000000\n0\nCapAmb:\t0000000000000400\n",
                        site.get("/bin/own").text());
            }
        }
    }

    @Test
    void limitsHoldAndNoShellSeesTheQuery() throws Exception {
        try (Site site = site("RLimitCPU 7 9\nRLimitMEM 500000000\nRLimitNPROC 4000\n")) {
            site.program("bin/limits", """
#!/bin/sh
printf 'Content-Type: text/plain\\n\\n%s\\n' "$*"
grep -E 'cpu|address|processes' /proc/self/limits
""");
            site.assertSameAsHttpd(Site.request("GET", "/bin/limits?$(id)+a;b+%60id%60"));
        }
    }

    @Test
    void aScriptDoesNotRunWithoutItsModuleOrAsTheWrongUser() throws Exception {
        for (Map.Entry<String, String> setup :
                Map.of("", "", "cgi suexec", "SuexecUserGroup nobody nogroup\n").entrySet()) {
            try (Site site = new Site(setup.getKey(), "ScriptAlias /bin/ @ROOT@/bin/\n" + setup.getValue())) {
                site.program("bin/run", "#!/bin/sh\nprintf 'Content-Type: text/plain\\n\\nran'\n");
                site.sandbox.write("httpd.conf", site.sandbox.read("httpd.conf").replace("AllowOverride All", ""));
                EmbeddedBerth berth = site.berth();
                try (berth) {
                    assertEquals(503, site.get("/bin/run").status());
                }
            }
        }
    }
}
