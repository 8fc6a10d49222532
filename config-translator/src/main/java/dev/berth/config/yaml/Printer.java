package dev.berth.config.yaml;

import dev.berth.config.vhost.HostSettings;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays a {@link Value} out for people: what is small on one line, all else indented. */
final class Printer {
    private static final int WIDTH = 110;
    private static final int MOST_INLINE_MEMBERS = 4;
    /** YAML wants a question mark before a key of more than 1,024 characters. */
    private static final int LONGEST_SIMPLE_KEY = 500;

    private final StringBuilder out = new StringBuilder();

    private Printer() {}

    static String print(Value.Mapping root) {
        Printer printer = new Printer();
        printer.members(root, 0, false);
        return printer.out.toString();
    }

    private void members(Value.Mapping mapping, int indent, boolean afterDash) {
        boolean indented = afterDash;
        for (Map.Entry<String, Value.Member> member : mapping.members().entrySet()) {
            String key = Quoting.of(member.getKey(), false);
            boolean spacious = indent == 0 && key.equals(HostSettings.SITES.key());
            out.append(spacious ? "\n" : "").append(indented ? "" : " ".repeat(indent));
            indented = false;
            out.append(key.length() > LONGEST_SIMPLE_KEY ? "? " + key + "\n" + " ".repeat(indent) : key)
                    .append(':');
            Value value = member.getValue().value();
            String line = spacious ? empty(value) : oneLine(value, WIDTH - indent - key.length() - 2);
            if (line != null) {
                out.append(' ').append(line).append('\n');
            } else {
                out.append('\n');
                block(value, indent + 2, false, spacious);
            }
        }
    }

    private void items(Value.Sequence sequence, int indent, boolean afterDash, boolean spacious) {
        boolean first = true;
        for (Value item : sequence.items()) {
            out.append(spacious && !first ? "\n" : "")
                    .append(first && afterDash ? "" : " ".repeat(indent))
                    .append("- ");
            first = false;
            String line = spacious ? null : oneLine(item, WIDTH - indent - 2);
            if (line != null) {
                out.append(line).append('\n');
            } else {
                block(item, indent + 2, true, false);
            }
        }
    }

    private void block(Value value, int indent, boolean afterDash, boolean spacious) {
        if (value instanceof Value.Mapping mapping) {
            members(mapping, indent, afterDash);
        } else {
            items((Value.Sequence) value, indent, afterDash, spacious);
        }
    }

    private static @Nullable String oneLine(Value value, int room) {
        if (value instanceof Value.Scalar scalar) {
            return scalar(scalar, false);
        }
        String empty = empty(value);
        if (empty != null || !isFlat(value)) {
            return empty;
        }
        String line = flow(value);
        return line.length() <= room ? line : null;
    }

    private static @Nullable String empty(Value value) {
        if (value instanceof Value.Sequence sequence && sequence.items().isEmpty()) {
            return "[]";
        }
        return value instanceof Value.Mapping mapping && mapping.members().isEmpty() ? "{}" : null;
    }

    /** A list of scalars, or a few keys with scalars or such lists. */
    private static boolean isFlat(Value value) {
        if (value instanceof Value.Sequence sequence) {
            return sequence.items().stream().allMatch(Value.Scalar.class::isInstance);
        }
        if (value instanceof Value.Mapping mapping) {
            return mapping.members().size() <= MOST_INLINE_MEMBERS
                    && mapping.members().values().stream()
                            .allMatch(member -> !(member.value() instanceof Value.Mapping) && isFlat(member.value()));
        }
        return true;
    }

    private static String flow(Value value) {
        if (value instanceof Value.Sequence sequence) {
            return sequence.items().stream().map(Printer::flow).collect(Collectors.joining(", ", "[", "]"));
        }
        if (value instanceof Value.Mapping mapping) {
            StringJoiner members = new StringJoiner(", ", "{", "}");
            mapping.members()
                    .forEach((key, member) -> members.add(Quoting.of(key, true) + ": " + flow(member.value())));
            return members.toString();
        }
        return scalar((Value.Scalar) value, true);
    }

    private static String scalar(Value.Scalar scalar, boolean inFlow) {
        return scalar.plain() ? scalar.text() : Quoting.of(scalar.text(), inFlow);
    }
}
