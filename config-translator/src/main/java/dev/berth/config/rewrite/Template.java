package dev.berth.config.rewrite;

import dev.berth.config.text.Parsed;
import dev.berth.config.text.Recent;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Text with places that mod_rewrite fills in: back-references, variables and map look-ups. It is split once, here, so
 * that nothing that a client sent can ever be read as a reference.
 */
public final class Template extends Parsed {
    private static final Recent<String, Template> RECENT = new Recent<>(text -> TemplateParser.parse(text, 0));

    public static final Template EMPTY = parse("");

    public sealed interface Part {}

    public record Literal(String text) implements Part {}

    /** {@code \?}. It starts a query like any question mark, but does not vouch for one that comes from the request. */
    public record EscapedMark() implements Part {}

    /** {@code $N}, a group of the rule's pattern, or {@code %N}, one of the last condition that matched. */
    public record Group(boolean ofCondition, int number) implements Part {}

    /** {@code %{NAME}}, with the name in upper case. One that mod_rewrite does not know is always empty. */
    public record Variable(String name) implements Part {}

    public record Header(String name) implements Part {}

    public record Environment(String name) implements Part {}

    public record TlsVariable(String name) implements Part {}

    /** {@code %{LA-U:NAME}} or {@code %{LA-F:NAME}}: what a variable will be once the request has been mapped. */
    public record LookAhead(boolean byFile, Part variable) implements Part {}

    public record MapLookup(String map, Template key, Template fallback) implements Part {}

    private final List<Part> parts;

    Template(String text, List<Part> parts) {
        super(text);
        this.parts = List.copyOf(parts);
    }

    /** Any text is a template, unless it nests deeper than the limit. */
    public static Template parse(String text) {
        return RECENT.get(text);
    }

    public List<Part> parts() {
        return parts;
    }

    /** What it comes to for every request; null if something is filled in. */
    @Nullable
    String constant() {
        StringBuilder constant = new StringBuilder();
        for (Part part : parts) {
            if (part instanceof Literal literal) {
                constant.append(literal.text());
            } else if (part instanceof EscapedMark) {
                constant.append('?');
            } else {
                return null;
            }
        }
        return constant.toString();
    }

    /** The names in {@code %{NAME}} that mod_rewrite does not know. */
    List<String> unknownVariables() {
        return parts.stream()
                .flatMap(part -> part instanceof Variable variable ? Stream.of(variable.name()) : Stream.empty())
                .filter(name -> !RewriteVariables.NAMES.contains(name))
                .toList();
    }
}
