package dev.berth.config.syntax;

import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Judgement;
import dev.berth.config.model.Position;
import java.util.List;

/** An element of a configuration once its includes, variables, macros and conditional sections are worked out. */
public sealed interface Node {
    /**
     * A directive or section that still has to be understood.
     *
     * @param name as written, with both angle brackets for a section
     * @param args as written, without a section's closing bracket
     * @param detail what a message adds so that a line out of a macro can be found
     * @param body empty unless this is a section
     */
    record Directive(String name, String args, Position position, String detail, List<Node> body) implements Node {
        public boolean isSection() {
            return name.startsWith("<");
        }
    }

    /** A line that was dealt with while reading, such as an Include, kept for its place among the verdicts. */
    record Settled(Judgement judgement, String detail) implements Node {}

    /** A remark on a line, beside its verdict. */
    record Remark(Finding finding) implements Node {}
}
