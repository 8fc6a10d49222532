package dev.berth.config.syntax;

import dev.berth.config.model.Position;
import dev.berth.config.text.InvalidValueException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Lines to be used elsewhere, in which the parameters are replaced as plain text. */
record Macro(String name, List<String> parameters, List<SourceLine> body) {
    private static final int MOST_PARAMETERS = 100;

    Macro {
        if (parameters.size() > MOST_PARAMETERS) {
            throw new InvalidValueException("over the limit of " + MOST_PARAMETERS + " parameters");
        }
        if (parameters.contains("") || Set.copyOf(parameters).size() != parameters.size()) {
            throw new InvalidValueException("each parameter needs a name of its own");
        }
    }

    /** The lines for one Use. Each is passed to {@code count} as it is made, which may end the reading. */
    List<SourceLine> expand(List<String> values, SourceLine use, Consumer<SourceLine> count) {
        if (values.size() != parameters.size()) {
            throw new InvalidValueException("macro " + name + " takes " + parameters.size() + " arguments ("
                    + String.join(" ", parameters) + "), not " + values.size());
        }
        int depth = 1;
        for (SourceLine.Expansion outer = use.expansion(); outer != null; outer = outer.outer()) {
            if (outer.macro().equalsIgnoreCase(name)) {
                throw new InvalidValueException("macro " + name + " uses itself");
            }
            Limit.MACRO_DEPTH.check(++depth, use.position());
        }
        List<SourceLine> lines = new ArrayList<>(body.size());
        for (SourceLine line : body) {
            SourceLine filled = new SourceLine(
                    Words.trim(fill(line.text(), values, use.position())),
                    use.position(),
                    new SourceLine.Expansion(name, line.position(), use.expansion()));
            count.accept(filled);
            if (!filled.text().isEmpty() && !filled.text().startsWith("#")) {
                lines.add(filled);
            }
        }
        return lines;
    }

    private String fill(String text, List<String> values, Position position) {
        StringBuilder filled = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            int found = longestAt(text, at);
            if (found < 0) {
                filled.append(text.charAt(at++));
                continue;
            }
            String value = values.get(found);
            filled.append(parameters.get(found).startsWith("@") ? quoted(value) : value);
            Limit.LINE_LENGTH.check(filled.length(), position);
            at += parameters.get(found).length();
        }
        return filled.toString();
    }

    private int longestAt(String text, int at) {
        int found = -1;
        for (int i = 0; i < parameters.size(); i++) {
            if (text.startsWith(parameters.get(i), at)
                    && (found < 0
                            || parameters.get(i).length()
                                    > parameters.get(found).length())) {
                found = i;
            }
        }
        return found;
    }

    private static String quoted(String value) {
        return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
