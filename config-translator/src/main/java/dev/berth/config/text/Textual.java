package dev.berth.config.text;

/**
 * A value that YAML holds as one string. Its class has a {@code public static parse(String)} that throws {@link
 * InvalidValueException}, and parsing {@link #text()} gives an equal value.
 */
public interface Textual {
    String text();
}
