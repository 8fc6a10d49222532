package dev.berth.config.rewrite;

import dev.berth.config.rewrite.Template.Part;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits a template into its parts. What is not a well-formed reference is literal text, as in httpd. */
final class TemplateParser {
    private static final int DEEPEST = 32;

    private final String text;
    private final int depth;
    private final List<Part> parts = new ArrayList<>();
    private final StringBuilder literal = new StringBuilder();

    private TemplateParser(String text, int depth) {
        this.text = text;
        this.depth = checked(depth);
    }

    static Template parse(String text, int depth) {
        TemplateParser parser = new TemplateParser(text, depth);
        for (int at = 0; at < text.length(); ) {
            at = parser.read(at);
        }
        parser.endLiteral();
        return new Template(text, parser.parts);
    }

    /** Reads one character or reference, and returns where the next starts. */
    private int read(int at) {
        char c = text.charAt(at);
        if (at + 1 < text.length()) {
            char next = text.charAt(at + 1);
            if (c == '\\') {
                if (next == '?') {
                    add(new Template.EscapedMark());
                } else {
                    literal.append(next);
                }
                return at + 2;
            }
            if ((c == '$' || c == '%') && next >= '0' && next <= '9') {
                add(new Template.Group(c == '%', next - '0'));
                return at + 2;
            }
            int close = (c == '$' || c == '%') && next == '{' ? outsideBraces(text, at + 2, '}') : -1;
            if (close >= 0) {
                String inside = text.substring(at + 2, close);
                Part part = c == '%' ? variable(inside, depth) : mapLookup(inside);
                if (part != null) {
                    add(part);
                    return close + 1;
                }
            }
        }
        literal.append(c);
        return at + 1;
    }

    private static Part variable(String name, int depth) {
        String upper = Octets.upper(name);
        int colon = name.indexOf(':');
        if (colon < 0 || colon == name.length() - 1) {
            String header = RewriteVariables.HEADERS.get(upper);
            return header == null ? new Template.Variable(upper) : new Template.Header(header);
        }
        String rest = name.substring(colon + 1);
        return switch (upper.substring(0, colon)) {
            case "ENV" -> new Template.Environment(rest);
            case "SSL" -> new Template.TlsVariable(Octets.upper(rest));
            case "HTTP" -> new Template.Header(rest);
            case "LA-U" -> new Template.LookAhead(false, variable(rest, checked(depth + 1)));
            case "LA-F" -> new Template.LookAhead(true, variable(rest, checked(depth + 1)));
            default -> new Template.Variable(upper);
        };
    }

    private @Nullable Part mapLookup(String inside) {
        int colon = outsideBraces(inside, 0, ':');
        if (colon < 0) {
            return null;
        }
        int bar = outsideBraces(inside, colon + 1, '|');
        return new Template.MapLookup(
                inside.substring(0, colon),
                parse(inside.substring(colon + 1, bar < 0 ? inside.length() : bar), depth + 1),
                parse(bar < 0 ? "" : inside.substring(bar + 1), depth + 1));
    }

    private static int outsideBraces(String text, int from, char wanted) {
        int open = 0;
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == wanted && open == 0) {
                return i;
            }
            if (c == '{') {
                checked(++open);
            } else if (c == '}') {
                open--;
            }
        }
        return -1;
    }

    private static int checked(int depth) {
        if (depth > DEEPEST) {
            throw new InvalidValueException("references nest more than " + DEEPEST + " deep");
        }
        return depth;
    }

    private void add(Part part) {
        endLiteral();
        parts.add(part);
    }

    private void endLiteral() {
        if (!literal.isEmpty()) {
            parts.add(new Template.Literal(literal.toString()));
            literal.setLength(0);
        }
    }
}
