package dev.berth.config.regex;

import java.util.List;

/** A part of a pattern, with the options that were in force already worked in. */
sealed interface Node {
    int UNBOUNDED = Integer.MAX_VALUE;
    Node EMPTY = new Sequence(List.of());

    /** Bytes to be matched exactly. */
    record Literal(String bytes) implements Node {}

    record OneOf(ByteSet set) implements Node {}

    record Sequence(List<Node> parts) implements Node {}

    record Choice(List<Node> branches) implements Node {}

    record Capture(int group, Node body) implements Node {}

    record Repeat(Node body, int min, int max, Greed greed) implements Node {}

    record Atomic(Node body) implements Node {}

    record Look(List<Node> branches, boolean behind, boolean negated) implements Node {}

    /** The group is a number or a name. */
    record BackReference(String group, boolean caseless) implements Node {}

    /** The test of {@code (?(1)...)}. */
    record TookPart(String group) implements Node {}

    record Conditional(Node test, Node yes, Node no) implements Node {}

    /** {@code \K}: the match is reported as starting here. */
    record Restart() implements Node {}

    enum Anchor implements Node {
        START,
        LINE_START,
        SEARCH_START,
        END,
        END_OR_LAST_NEWLINE,
        LINE_END,
        WORD_BOUNDARY,
        NOT_WORD_BOUNDARY
    }

    enum Greed {
        GREEDY,
        LAZY,
        POSSESSIVE
    }
}
