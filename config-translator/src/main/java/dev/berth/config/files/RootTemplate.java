package dev.berth.config.files;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The folder pattern of VirtualDocumentRoot, such as {@code /srv/%2+/%1}; or "none". */
public record RootTemplate(String text, List<Part> parts) implements Textual {
    private static final Pattern PART = Pattern.compile("([^%]+)|%(%)|%(p)|%(-?\\d\\+?)(?:\\.(-?\\d\\+?))?");

    /** One piece of the folder's name. */
    public sealed interface Part {}

    record Literal(String text) implements Part {}

    record Port() implements Part {}

    /** Some labels of the host name, and some letters of those. */
    record Piece(Span labels, Span letters) implements Part {}

    /** The Nth from the start or the end, perhaps with all beyond it; 0 for all. */
    record Span(int nth, boolean fromEnd, boolean andBeyond) {
        static Span parse(@Nullable String text) {
            return text == null
                    ? new Span(0, false, false)
                    : new Span(
                            text.charAt(text.startsWith("-") ? 1 : 0) - '0', text.startsWith("-"), text.endsWith("+"));
        }

        String of(String[] items, String separator) {
            if (nth > items.length) {
                return "_";
            }
            int at = fromEnd ? items.length - nth : nth - 1;
            int from = nth == 0 || (fromEnd && andBeyond) ? 0 : at;
            int to = nth == 0 || (!fromEnd && andBeyond) ? items.length : at + 1;
            return String.join(separator, Arrays.asList(items).subList(from, to));
        }
    }

    public static RootTemplate parse(String text) {
        if (text.equalsIgnoreCase("none")) {
            return new RootTemplate("none", List.of());
        }
        if (!text.startsWith("/")) {
            throw new InvalidValueException("'" + text + "' must be an absolute path, or none");
        }
        List<Part> parts = new ArrayList<>();
        Matcher part = PART.matcher(text);
        for (int at = 0; at < text.length(); at = part.end()) {
            if (!part.region(at, text.length()).lookingAt()
                    || (part.group(4) != null && part.group(5) == null && text.startsWith(".", part.end()))) {
                throw new InvalidValueException(
                        "'" + text.substring(at) + "' is not %p, %%, %N or %N.M; before a dot, write %N.0");
            }
            if (part.group(4) != null) {
                parts.add(new Piece(Span.parse(part.group(4)), Span.parse(part.group(5))));
            } else {
                parts.add(
                        part.group(3) != null ? new Port() : new Literal(part.group(2) != null ? "%" : part.group(1)));
            }
        }
        return new RootTemplate(text, List.copyOf(parts));
    }

    public boolean isNone() {
        return parts.isEmpty();
    }

    public String expand(String name, int port) {
        StringBuilder folder = new StringBuilder();
        for (Part part : parts) {
            if (part instanceof Piece piece) {
                String labels = piece.labels().of(name.split("\\.", -1), ".");
                folder.append(Octets.lower(piece.letters().of(labels.split(""), "")));
            } else {
                folder.append(part instanceof Literal literal ? literal.text() : Integer.toString(port));
            }
        }
        return folder.toString();
    }
}
