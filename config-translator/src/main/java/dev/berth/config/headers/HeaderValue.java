package dev.berth.config.headers;

import dev.berth.config.directive.Line;
import dev.berth.config.expr.StringExpression;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Parsed;
import dev.berth.config.text.Recent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The value of a Header line: text with %-specifiers, or "expr=" and a string expression. */
public final class HeaderValue extends Parsed {
    private static final String EXPRESSION = "expr=";
    private static final Recent<String, HeaderValue> RECENT =
            new Recent<>(text -> new HeaderValue(text, null, parts(text)));

    /** Where a piece of the value comes from. */
    public enum Source {
        TEXT,
        VARIABLE,
        TLS_VARIABLE,
        TIME,
        DURATION,
        LOAD,
        IDLE,
        BUSY
    }

    /** The argument is the text itself, or a variable's name. */
    public record Part(Source source, String argument) {}

    private final @Nullable StringExpression expression;
    private final List<Part> parts;

    private HeaderValue(String text, @Nullable StringExpression expression, List<Part> parts) {
        super(text);
        this.expression = expression;
        this.parts = parts;
    }

    public static HeaderValue parse(String text) {
        return parse(text, StringExpression::parse);
    }

    static HeaderValue read(Line line, String text) {
        return parse(text, expression -> StringExpression.read(line, expression));
    }

    private static HeaderValue parse(String text, Function<String, StringExpression> compiler) {
        return text.startsWith(EXPRESSION)
                ? new HeaderValue(text, compiler.apply(text.substring(EXPRESSION.length())), List.of())
                : RECENT.get(text);
    }

    private static List<Part> parts(String text) {
        List<Part> parts = new ArrayList<>();
        StringBuilder literal = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at++);
            boolean more = at < text.length();
            if (c == '\\' && more && "\\rnt".indexOf(text.charAt(at)) >= 0) {
                literal.append("\\\r\n\t".charAt("\\rnt".indexOf(text.charAt(at++))));
            } else if (c != '%' || !more) {
                literal.append(c);
            } else if (text.charAt(at) == '%') {
                literal.append(text.charAt(at++));
            } else {
                endLiteral(literal, parts);
                at = specifier(text, at, parts);
            }
        }
        endLiteral(literal, parts);
        return List.copyOf(parts);
    }

    private static void endLiteral(StringBuilder literal, List<Part> parts) {
        if (!literal.isEmpty()) {
            parts.add(new Part(Source.TEXT, literal.toString()));
            literal.setLength(0);
        }
    }

    /** Reads what follows a percent sign, and returns where the text goes on. */
    private static int specifier(String text, int start, List<Part> parts) {
        boolean named = text.charAt(start) == '{';
        int letter = named ? text.indexOf('}', start) + 1 : start;
        if (letter == 0 || letter == text.length()) {
            throw new InvalidValueException(
                    "'%" + text.substring(start) + "' is unfinished; write %{NAME}e, or begin the value with expr=");
        }
        Source source = switch (text.charAt(letter)) {
            case 'e' -> Source.VARIABLE;
            case 's' -> Source.TLS_VARIABLE;
            case 't' -> Source.TIME;
            case 'D' -> Source.DURATION;
            case 'l' -> Source.LOAD;
            case 'i' -> Source.IDLE;
            case 'b' -> Source.BUSY;
            default ->
                throw new InvalidValueException("'%" + text.substring(start, letter + 1)
                        + "' is no header format; write %% for a percent sign");
        };
        parts.add(new Part(source, named ? text.substring(start + 1, letter - 1) : ""));
        return letter + 1;
    }

    /** Null unless the value began with "expr=". */
    public @Nullable StringExpression expression() {
        return expression;
    }

    public List<Part> parts() {
        return parts;
    }
}
