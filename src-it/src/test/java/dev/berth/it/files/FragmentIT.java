package dev.berth.it.files;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import org.junit.jupiter.api.Test;

class FragmentIT {
    @Test
    void aFragmentNegotiatesWithNoModuleLoaded() throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/about.html", "about");
            try (EmbeddedBerth unused = EmbeddedBerth.start(
                    sandbox, "Listen 127.0.0.1:@PORT1@\nDocumentRoot htdocs\nOptions +MultiViews\n")) {
                assertEquals(
                        "about", RawHttp.get(sandbox.port(), "a.test", "/about").text());
            }
        }
    }
}
