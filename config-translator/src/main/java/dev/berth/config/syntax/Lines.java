package dev.berth.config.syntax;

import dev.berth.config.model.Position;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lines of one file. Those of a macro are put in front, so that a macro may open a section for the file to close. */
final class Lines {
    private final String file;
    private final String text;
    private final Deque<SourceLine> pending = new ArrayDeque<>();
    private int at;
    private int number;

    Lines(String file, String text) {
        this.file = file;
        // With CR alone as its line end, a file that starts with a comment would be nothing but that comment.
        this.text = text.indexOf('\n') < 0 ? text.replace('\r', '\n') : text;
    }

    @Nullable
    SourceLine next() {
        if (!pending.isEmpty()) {
            return pending.pop();
        }
        while (at < text.length()) {
            String line = Words.trim(joined());
            if (!line.isEmpty() && line.charAt(0) != '#') {
                // A continued line has the number of its last part, as in httpd's messages.
                Position position = new Position(file, number);
                Limit.LINE_LENGTH.check(line.length(), position);
                return new SourceLine(line, position, null);
            }
        }
        return null;
    }

    void insert(List<SourceLine> lines) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            pending.push(lines.get(i));
        }
    }

    private String joined() {
        String part = physical();
        if (!continues(part)) {
            return part;
        }
        StringBuilder line = new StringBuilder();
        while (continues(part)) {
            line.append(part, 0, part.length() - 1);
            part = at < text.length() ? physical() : "";
        }
        return line.append(part).toString();
    }

    private boolean continues(String part) {
        return part.endsWith("\\") && at <= text.length();
    }

    private String physical() {
        int newline = text.indexOf('\n', at);
        int end = newline < 0 ? text.length() : newline;
        String line = text.substring(at, end > at && text.charAt(end - 1) == '\r' ? end - 1 : end);
        at = end + 1;
        number++;
        return line;
    }
}
