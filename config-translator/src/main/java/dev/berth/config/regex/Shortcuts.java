package dev.berth.config.regex;

import org.jspecify.annotations.Nullable;

/**
 * What can be told of a pattern beforehand, so that most subjects and most starting points need no search.
 *
 * @param anchored whether a match can only start at the subject's start
 * @param required bytes that every match contains
 * @param first the bytes that a match can start with; null if it can be empty
 * @param leadingRun the set of an endless repeat that opens the pattern: a failed start rules out the rest of its run
 */
record Shortcuts(
        boolean anchored, String required, @Nullable ByteSet first, ByteSet leadingRun) {
    static Shortcuts of(Syntax syntax) {
        Node root = syntax.root();
        Opening opening = Opening.of(root);
        return new Shortcuts(
                anchored(root),
                required(root),
                opening.mayBeEmpty() ? null : opening.bytes(),
                syntax.refersToGroups() ? ByteSet.NONE : leadingRun(root));
    }

    /** The first position worth trying, or -1. */
    int firstStart(String subject, int from) {
        return subject.indexOf(required, from) < 0 ? -1 : startFrom(subject, from);
    }

    /** The next position worth trying after one that failed, or -1. */
    int nextStart(String subject, int failed) {
        if (anchored) {
            return -1;
        }
        int end = failed;
        while (end < subject.length() && leadingRun.contains(subject.charAt(end))) {
            end++;
        }
        return startFrom(subject, end + 1);
    }

    private int startFrom(String subject, int from) {
        if (first == null) {
            return from <= subject.length() ? from : -1;
        }
        int end = anchored ? Math.min(1, subject.length()) : subject.length();
        for (int start = from; start < end; start++) {
            if (first.contains(subject.charAt(start))) {
                return start;
            }
        }
        return -1;
    }

    /** What a node starts with, inside any groups. */
    private static Node head(Node node) {
        if (node instanceof Node.Sequence sequence && !sequence.parts().isEmpty()) {
            return head(sequence.parts().get(0));
        }
        return node instanceof Node.Capture capture ? head(capture.body()) : node;
    }

    private static boolean anchored(Node node) {
        Node head = head(node);
        return head instanceof Node.Choice choice
                ? choice.branches().stream().allMatch(Shortcuts::anchored)
                : head == Node.Anchor.START;
    }

    private static ByteSet leadingRun(Node node) {
        return head(node) instanceof Node.Repeat repeat
                        && repeat.max() == Node.UNBOUNDED
                        && repeat.body() instanceof Node.OneOf one
                ? one.set()
                : ByteSet.NONE;
    }

    private static String required(Node node) {
        if (node instanceof Node.Sequence sequence) {
            String longest = "";
            for (Node part : sequence.parts()) {
                String bytes = required(part);
                longest = bytes.length() >= longest.length() ? bytes : longest;
            }
            return longest;
        }
        if (node instanceof Node.Capture capture) {
            return required(capture.body());
        }
        return node instanceof Node.Literal literal ? literal.bytes() : "";
    }
}
