package dev.berth.config.model;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Textual;

/** The release of httpd that a configuration was written for. */
public enum Dialect implements Textual {
    HTTPD_2_4("2.4", "2.4.72"),
    HTTPD_2_2("2.2", "2.2.34");

    private final String text;
    private final String version;

    Dialect(String text, String version) {
        this.text = text;
        this.version = version;
    }

    public static Dialect parse(String text) {
        return switch (text) {
            case "2.4" -> HTTPD_2_4;
            case "2.2", "2.0" -> HTTPD_2_2;
            default -> throw new InvalidValueException("the dialect is 2.4 or 2.2, not " + text);
        };
    }

    @Override
    public String text() {
        return text;
    }

    /** The full version that {@code <IfVersion>} compares with. */
    public String version() {
        return version;
    }
}
