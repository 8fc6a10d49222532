package dev.berth.server.core.request;

import dev.berth.config.headers.HeaderSettings;
import dev.berth.config.headers.HeaderSettings.Tokens;
import dev.berth.config.model.Settings;
import dev.berth.server.ground.http.EncodedField;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/** What the server calls itself, by ServerTokens. */
public final class ServerBanner {
    private static final String PRODUCT = "Berth";
    private static final String BUILD_FACTS = "/META-INF/maven/dev.berth/berth-server/pom.properties";
    private static final Map<Tokens, HttpField> FIELDS = new EnumMap<>(Tokens.class);

    static {
        String version = version();
        for (Tokens tokens : Tokens.values()) {
            FIELDS.put(tokens, new EncodedField(HttpHeader.SERVER, text(tokens, version)));
        }
    }

    private ServerBanner() {}

    public static String of(Settings settings) {
        return field(settings).getValue();
    }

    public static HttpField field(Settings settings) {
        return Objects.requireNonNull(FIELDS.get(settings.get(HeaderSettings.TOKENS)));
    }

    private static @Nullable String version() {
        try (InputStream file = ServerBanner.class.getResourceAsStream(BUILD_FACTS)) {
            Properties facts = new Properties();
            if (file != null) {
                facts.load(file);
            }
            return facts.getProperty("version");
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    /** The version is null where the classes come from no jar. */
    static String text(Tokens tokens, @Nullable String version) {
        return switch (tokens) {
            case PRODUCT -> PRODUCT;
            case MAJOR -> versioned(version, 1);
            case MINOR -> versioned(version, 2);
            case MINIMAL -> versioned(version, Integer.MAX_VALUE);
            case OS, FULL -> versioned(version, Integer.MAX_VALUE) + " (" + System.getProperty("os.name") + ")";
        };
    }

    private static String versioned(@Nullable String version, int parts) {
        return version == null
                ? PRODUCT
                : Stream.of(version.split("\\.")).limit(parts).collect(Collectors.joining(".", PRODUCT + "/", ""));
    }
}
