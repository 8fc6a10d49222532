package dev.berth.config.headers;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Setting;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Textual;
import java.util.List;
import java.util.Map;

/** Which answers are packed with gzip, and how. */
public final class CompressionSettings {
    /** What becomes of a packed answer's ETag. */
    public enum Etag {
        ADD_SUFFIX,
        NO_CHANGE,
        REMOVE
    }

    /** What a note for the access log holds. */
    public enum Figure {
        INPUT,
        OUTPUT,
        RATIO
    }

    /** A named filter, which packs an answer if any of its conditions holds. */
    public record Filter(List<Condition> when) {
        public Filter {
            when = List.copyOf(when);
        }
    }

    /** At the head of a chain, it drops the chain of the outer scope. */
    public static final String RESET = "!";

    public static final Setting<Boolean> ALL = Setting.of(
                    "gzip.all", Setting.Level.ANYWHERE, Boolean.class, "Whether answers of every type are packed.")
            .orElse(false);
    public static final Setting<List<String>> TYPES = Setting.list(
                    "gzip.types", Setting.Level.ANYWHERE, String.class, "The media types whose 200 answers are packed.")
            .replaced();
    public static final Setting<Map<String, Boolean>> EXTENSIONS = Setting.map(
            "gzip.extensions", Setting.Level.ANYWHERE, Boolean.class, "By extension, whether a file is packed.");
    public static final Setting<Map<String, Filter>> FILTERS = Setting.map(
            "gzip.filters", Setting.Level.ANYWHERE, Filter.class, "Named conditions for packing a 200 answer.");
    public static final Setting<List<String>> CHAIN = Setting.list(
                    "gzip.chain",
                    Setting.Level.ANYWHERE,
                    String.class,
                    "The filters in use. A first '!' drops outer ones.")
            .mergedBy((outer, inner) -> inner.indexOf(RESET) == 0 ? inner : Setting.concat(outer, inner));
    public static final Setting<Level> LEVEL = Setting.of(
                    "gzip.level", Setting.Level.SERVER, Level.class, "From 1, the fastest, to 9, the smallest.")
            .orElse(new Level(6));
    public static final Setting<Etag> ETAG = Setting.of(
                    "gzip.etag", Setting.Level.SERVER, Etag.class, "What becomes of a packed answer's ETag.")
            .orElse(Etag.ADD_SUFFIX);
    public static final Setting<Map<String, Figure>> NOTES = Setting.map(
            "gzip.notes", Setting.Level.SERVER, Figure.class, "Notes for the access log, and what each holds.");

    /** How hard gzip tries. */
    public record Level(int value) implements Textual {
        public static Level parse(String text) {
            if (!text.matches("[1-9]")) {
                throw new InvalidValueException("the level is a number from 1 to 9, not '" + text + "'");
            }
            return new Level(Integer.parseInt(text));
        }

        @Override
        public String text() {
            return Integer.toString(value);
        }
    }

    private CompressionSettings() {}
}
