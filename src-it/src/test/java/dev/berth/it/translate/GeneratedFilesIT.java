package dev.berth.it.translate;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.config.translate.Reference;
import dev.berth.config.yaml.Schema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The files that are made from the model and the rows. -Dberth.rewrite=true brings them up to date. */
class GeneratedFilesIT {
    private static final Path CHECKOUT = Path.of(System.getProperty("berth.checkout", ".."));

    @Test
    void theShippedSchemaIsTheModels() throws IOException {
        assertCurrent("distribution/src/main/dist/conf/berth.schema.json", Schema.json());
    }

    @Test
    void theDirectiveReferenceIsTheRows() throws IOException {
        assertCurrent("docs/directives.md", Reference.markdown());
    }

    private static void assertCurrent(String name, String generated) throws IOException {
        Path file = CHECKOUT.resolve(name);
        if (Boolean.getBoolean("berth.rewrite")) {
            Files.writeString(file, generated);
        }
        assertTrue(
                generated.equals(Files.readString(file)), name + " is stale; run this test with -Dberth.rewrite=true");
    }
}
