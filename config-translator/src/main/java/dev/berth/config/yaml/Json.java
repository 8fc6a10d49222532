package dev.berth.config.yaml;

import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.List;

/** Writes a {@link Value} as JSON, with what is small on one line. */
final class Json {
    private static final int WIDTH = 120;

    private Json() {}

    static String string(String octets) {
        return Quoting.escaped(Octets.toText(octets));
    }

    static String print(Value value) {
        return print(value, "") + "\n";
    }

    private static String print(Value value, String indent) {
        if (value instanceof Value.Scalar scalar) {
            return scalar.plain() ? scalar.text() : string(scalar.text());
        }
        String inner = indent + "  ";
        List<String> parts = new ArrayList<>();
        if (value instanceof Value.Mapping mapping) {
            mapping.members().forEach((key, member) -> parts.add(string(key) + ": " + print(member.value(), inner)));
        } else {
            ((Value.Sequence) value).items().forEach(item -> parts.add(print(item, inner)));
        }
        String content = String.join(", ", parts);
        if (inner.length() + content.length() > WIDTH || content.contains("\n")) {
            content = "\n" + inner + String.join(",\n" + inner, parts) + "\n" + indent;
        }
        return value instanceof Value.Mapping ? "{" + content + "}" : "[" + content + "]";
    }
}
