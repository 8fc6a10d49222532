package dev.berth.it.pages;

import static dev.berth.it.pages.Browser.assertHolds;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;

class MadeUpPagesIT {
    private static final String SITE = """
            Listen 127.0.0.1:@PORT1@
            ServerName files.test
            ServerSignature On
            DocumentRoot @ROOT@/htdocs
            Options Indexes
            """;

    @Test
    void aListingFitsAPhoneAndNamesStayText() throws Exception {
        String longName = "report-".repeat(20) + ".pdf";
        try (Sandbox sandbox = new Sandbox();
                EmbeddedBerth berth = EmbeddedBerth.start(sandbox, SITE)) {
            for (String name : List.of("<video>.txt", longName, "2025/notes.txt", "release-1.4.tar.gz")) {
                sandbox.write("htdocs/pub/" + name, new byte[1500]);
            }
            String page = RawHttp.get(sandbox.port(), "files.test", "/pub/").text();
            assertHolds(Browser.open("listing", page).text(), "Index of /pub/", "<video>.txt", longName, "1.5 KB");
        }
    }

    @Test
    void anErrorPageFitsAPhoneAndRepeatsNothingOfTheRequest() throws Exception {
        try (Sandbox sandbox = new Sandbox();
                EmbeddedBerth berth = EmbeddedBerth.start(sandbox, SITE)) {
            String page =
                    RawHttp.get(sandbox.port(), "files.test", "/%3Cvideo%3E").text();
            assertHolds(Browser.open("error", page).text(), "404 Not Found", "files.test");
            assertFalse(page.contains("video"), page);
        }
    }
}
