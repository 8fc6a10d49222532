package dev.berth.it.vhost;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.Sandbox;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ManySitesIT {
    @Test
    void tenThousandSitesLoadAndEachAnswersForItself() throws Exception {
        String sites =
                IntStream.range(0, 10_000).mapToObj(n -> """
                <VirtualHost *:@PORT1@>
                    ServerName site%d.test
                    ServerAlias *.site%<d.test
                    Redirect / http://answer%<d.test/
                </VirtualHost>
                """.formatted(n)).collect(Collectors.joining());
        try (Sandbox sandbox = new Sandbox();
                EmbeddedBerth unused = EmbeddedBerth.start(sandbox, "Listen 127.0.0.1:@PORT1@\n" + sites)) {
            for (int n : List.of(0, 1, 5000, 9999)) {
                assertEquals(
                        "http://answer" + n + ".test/",
                        RawHttp.get(sandbox.port(), "www.site" + n + ".test", "/")
                                .header("Location"));
            }
        }
    }
}
