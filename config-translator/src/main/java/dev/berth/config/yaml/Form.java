package dev.berth.config.yaml;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a type of the model appears in YAML. {@link Forms} works it out; writer, reader and schema all follow it. */
sealed interface Form {
    enum Atom implements Form {
        TEXT,
        /** Text that names a file, and may be written relative to the server root. */
        FILE_NAME,
        FLAG,
        INT,
        LONG
    }

    /** An enum, by the words for its constants. */
    record Choice(Map<String, Object> constants) implements Form {}

    /** A {@link Textual}. */
    record Parsed(Method parse) implements Form {}

    record ListOf(Form element) implements Form {}

    record MapOf(Form value) implements Form {}

    /** A record, named here rather than described, since records may hold one another. */
    record Nested(Class<?> type) implements Form {
        Fields fields() {
            return Forms.fields(type);
        }
    }

    /** A sealed type: records told apart by their first keys, and words for the alternatives that hold nothing. */
    record OneOf(Map<String, Nested> records, Map<String, Object> words) implements Form {}

    /**
     * The parts of a record.
     *
     * @param keyed the components that have a key: all but an origin and settings
     * @param scope where the record holds settings, their keys, which stand beside its own
     * @param derived a key that is shown for information and is no part of the model
     */
    record Fields(
            Constructor<?> constructor,
            List<RecordComponent> components,
            Map<String, Field> keyed,
            @Nullable Keys scope,
            @Nullable String derived) {}

    /** One that is not {@code required} is left out when it has the value {@code absent}. */
    record Field(
            Method accessor,
            Form form,
            boolean required,
            @Nullable Object absent) {}
}
