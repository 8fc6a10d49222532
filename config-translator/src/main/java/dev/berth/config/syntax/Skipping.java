package dev.berth.config.syntax;

import dev.berth.config.directive.Finding;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Passes over a section. Its lines may say anything, but their tags must pair up. */
final class Skipping {
    private Skipping() {}

    static void section(Statement heading, Lines lines, Consumer<Node> errors) {
        Deque<Statement> open = new ArrayDeque<>(List.of(heading));
        while (!open.isEmpty()) {
            SourceLine line = lines.next();
            if (line == null) {
                errors.accept(heading.remark(
                        Finding.Severity.ERROR,
                        "is never closed; add " + open.element().closingTag()));
                return;
            }
            Statement statement = Statement.of(line.text(), line);
            if (statement.opens()) {
                open.push(statement);
                Limit.SECTION_DEPTH.check(open.size(), line.position());
            } else if (statement.closes()) {
                close(statement, open, errors);
            }
        }
    }

    private static void close(Statement tag, Deque<Statement> open, Consumer<Node> errors) {
        Statement section = open.pop();
        if (!section.isClosedBy(tag)) {
            errors.accept(mismatch(section, tag));
            if (open.stream().anyMatch(outer -> outer.isClosedBy(tag))) {
                while (!section.isClosedBy(tag)) {
                    section = open.pop();
                }
            }
        }
    }

    static Node mismatch(Statement section, Statement tag) {
        return tag.remark(
                Finding.Severity.ERROR,
                "expected " + section.closingTag() + ", for the section opened on line "
                        + section.position().line());
    }
}
