package dev.berth.config.vhost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.load.LoadOptions;
import dev.berth.config.load.Translation;
import dev.berth.config.model.Configuration;
import dev.berth.config.translate.Translator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostReviewTest {
    @TempDir
    Path folder;

    @Test
    void warnsOfANameThatAnEarlierSiteTakes() throws IOException {
        String said = findings("Listen 80", site("*:80", "a.test\nServerAlias *.a.test"), site("*:80", "www.a.test"));
        assertTrue(said.contains("a.conf:6: warning: requests for www.a.test on *:80 go to the earlier site at"), said);
    }

    @Test
    void warnsOfANameThatTwoSitesWrite() throws IOException {
        String said = findings("Listen 80", site("*:80", "a.test"), site("*:80", "b.test\nServerAlias A.test"));
        assertTrue(said.contains("a.conf:5: warning: requests for a.test on *:80 go to the earlier site at"), said);
    }

    @Test
    void bindsOnlyTheFirstOfTwoEqualSitesToOtherNames() throws IOException {
        assertEquals(
                List.of(List.of("a.test@port-80", "@port-80"), List.of("a.test@port-80")),
                Bindings.of(load(site("*:80", "a.test"), site("*:80", "a.test")).configuration()));
    }

    @Test
    void warnsOfASiteThatNoListenerReaches() throws IOException {
        String said = findings(
                "Listen 127.0.0.1:80", site("127.0.0.1:80", "a.test"), site("*:80", "b.test"), site("*:81", "c.test"));
        assertFalse(said.contains("reaches a.test"), said);
        assertTrue(said.contains("no Listen reaches b.test"), said);
        assertTrue(said.contains("no Listen reaches c.test"), said);
    }

    @Test
    void saysWhereTheDialectsWouldDiffer() throws IOException {
        String said = findings("Listen 80", site("*:80", "a.test"), site("*:80", "b.test"));
        assertTrue(said.contains("--dialect 2.2"), said);

        said = findings("Listen 80", "NameVirtualHost *:80", site("*:80", "a.test"), site("*:80", "b.test"));
        assertFalse(said.contains("2.2"), said);
    }

    @Test
    void aFragmentListensOnThePortsOfItsSitesAndBindsThemByName() throws IOException {
        Configuration configuration = load(
                        site("*:80", "a.test"),
                        site("*:80 *:8080", "b.test\nServerAlias *.b.test"),
                        site("*:80", "c.test"))
                .configuration();

        assertEquals(
                List.of(
                        List.of("a.test@port-80", "@port-80"),
                        List.of("b.test@port-80", "@port-80", "b.test@port-8080", "@port-8080"),
                        List.of("c.test@port-80")),
                Bindings.of(configuration));
    }

    private static String site(String address, String name) {
        return "<VirtualHost " + address + ">\nServerName " + name + "\n</VirtualHost>";
    }

    private String findings(String... lines) throws IOException {
        return load(lines).findings().toString();
    }

    private Translation load(String... lines) throws IOException {
        return Translator.load(LoadOptions.of(Files.write(folder.resolve("a.conf"), List.of(lines)), folder));
    }
}
