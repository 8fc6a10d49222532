package dev.berth.config.logs;

import dev.berth.config.directive.Line;
import dev.berth.config.model.Dialect;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Recent;
import dev.berth.config.text.Textual;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a log goes: a file's absolute name, "|program arguments", "|$shell command", or "syslog:facility:tag". */
public record Destination(String text) implements Textual {
    public static final Destination STANDARD_ERROR = new Destination("/dev/stderr");

    private static final Recent<String, Destination> RECENT = new Recent<>(Destination::new);

    public Destination {
        boolean pipe = text.startsWith("|");
        if (text.indexOf(0) >= 0
                || (pipe
                        ? text.substring(text.startsWith("|$") ? 2 : 1).isBlank()
                        : !isAbsolute(text) && Syslog.parse(text) == null)) {
            throw new InvalidValueException(
                    "a log goes to an absolute file name or to \"|program\", not to '" + text + "'");
        }
    }

    public static Destination parse(String text) {
        return RECENT.get(text);
    }

    /** A directive's first argument. In 2.2 a single bar meant a shell; two bars never do. */
    static Destination read(Line line) {
        String written = line.arg(0);
        if (written.startsWith("||")) {
            return parse(written.substring(1));
        }
        if (!written.startsWith("|")) {
            return parse(line.path(0));
        }
        boolean shell = line.reading().dialect() == Dialect.HTTPD_2_2 && !written.startsWith("|$");
        return parse(shell ? "|$" + written.substring(1) : written);
    }

    private static boolean isAbsolute(String path) {
        return path.startsWith("/") || path.startsWith(":/", 1);
    }

    public @Nullable Syslog syslog() {
        return Syslog.parse(text);
    }

    public boolean isProgram() {
        return text.startsWith("|");
    }

    /** The program and its arguments. Quotes keep words together, and a backslash protects a space or a quote. */
    public List<String> command() {
        if (text.startsWith("|$")) {
            return List.of("/bin/sh", "-c", text.substring(2));
        }
        List<String> words = new ArrayList<>();
        String rest = text.substring(1).strip();
        int at = 0;
        while (at < rest.length()) {
            char first = rest.charAt(at);
            if (first == ' ' || first == '\t') {
                at++;
            } else {
                at = first == '"' || first == '\''
                        ? word(rest, at + 1, String.valueOf(first), words)
                        : word(rest, at, " \t", words);
            }
        }
        return words;
    }

    private static int word(String text, int from, String ends, List<String> words) {
        StringBuilder word = new StringBuilder();
        int at = from;
        while (at < text.length() && ends.indexOf(text.charAt(at)) < 0) {
            if (text.charAt(at) == '\\' && at + 1 < text.length()) {
                at++;
            }
            word.append(text.charAt(at++));
        }
        words.add(word.toString());
        return at + 1;
    }

    @Override
    public String toString() {
        return text;
    }
}
