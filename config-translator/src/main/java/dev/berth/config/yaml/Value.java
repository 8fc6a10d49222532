package dev.berth.config.yaml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A YAML document with its aliases filled in. Text is held as byte strings. */
sealed interface Value {
    /** 0 for a value that was not read from a file. */
    int line();

    /** A plain scalar is one without quotes, which YAML may take for a number, a truth value or nothing. */
    record Scalar(String text, boolean plain, int line) implements Value {
        private static final Set<String> NOTHING = Set.of("", "~", "null", "Null", "NULL");

        static Scalar string(String text) {
            return new Scalar(text, false, 0);
        }

        static Scalar literal(Object value) {
            return new Scalar(value.toString(), true, 0);
        }

        boolean isNull() {
            return plain && NOTHING.contains(text);
        }
    }

    record Sequence(List<Value> items, int line) implements Value {}

    record Mapping(Map<String, Member> members, int line) implements Value {
        Mapping() {
            this(new LinkedHashMap<>(), 0);
        }

        @Nullable
        Value get(String key) {
            Member member = members.get(key);
            return member == null ? null : member.value();
        }

        Mapping put(String key, Value value) {
            members.put(key, new Member(value, 0));
            return this;
        }
    }

    /** A mapping's value, with the line of its key. */
    record Member(Value value, int line) {}
}
