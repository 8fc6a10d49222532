package dev.berth.it.conformance;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Bodies as the cases write them, spelled as Python's json module does. */
public final class JsonStrings {
    private static final JsonFactory JSON =
            JsonFactory.builder().disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE).build();

    private JsonStrings() {}

    public static String quote(String text) {
        StringWriter quoted = new StringWriter();
        try (JsonGenerator generator = JSON.createGenerator(quoted)) {
            generator.writeString(text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return quoted.toString();
    }

    public static String unquote(String quoted) {
        try (JsonParser parser = JSON.createParser(quoted)) {
            return parser.nextTextValue();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
