package dev.berth.config.regex;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The bytes that a part of a pattern can start with, and whether it can take none at all. */
record Opening(ByteSet bytes, boolean mayBeEmpty) {
    static Opening of(Node node) {
        if (node instanceof Node.Literal literal) {
            return new Opening(ByteSet.of(literal.bytes().charAt(0)), false);
        } else if (node instanceof Node.OneOf one) {
            return new Opening(one.set(), false);
        } else if (node instanceof Node.Capture capture) {
            return of(capture.body());
        } else if (node instanceof Node.Repeat repeat) {
            Opening body = of(repeat.body());
            return new Opening(body.bytes(), body.mayBeEmpty() || repeat.min() == 0);
        } else if (node instanceof Node.Sequence sequence) {
            return ofAll(sequence.parts());
        } else if (node instanceof Node.Choice choice) {
            return ofAny(choice.branches());
        }
        return new Opening(node instanceof Node.Anchor || node instanceof Node.Look ? ByteSet.NONE : ByteSet.ALL, true);
    }

    private static Opening ofAll(List<Node> parts) {
        ByteSet bytes = ByteSet.NONE;
        for (Node part : parts) {
            Opening opening = of(part);
            bytes = bytes.or(opening.bytes());
            if (!opening.mayBeEmpty()) {
                return new Opening(bytes, false);
            }
        }
        return new Opening(bytes, true);
    }

    private static Opening ofAny(List<Node> branches) {
        ByteSet bytes = ByteSet.NONE;
        boolean mayBeEmpty = false;
        for (Node branch : branches) {
            Opening opening = of(branch);
            bytes = bytes.or(opening.bytes());
            mayBeEmpty |= opening.mayBeEmpty();
        }
        return new Opening(bytes, mayBeEmpty);
    }

    /**
     * Sorts branches by their first byte, keeping their order within each kind, so that a long list of words is not
     * tried word by word. Empty unless at most one kind can match at any position.
     */
    static Map<ByteSet, List<Node>> byFirstByte(List<Node> branches) {
        Map<ByteSet, List<Node>> kinds = new LinkedHashMap<>();
        ByteSet taken = ByteSet.NONE;
        for (Node branch : branches) {
            Opening opening = of(branch);
            if (opening.mayBeEmpty() || (!kinds.containsKey(opening.bytes()) && taken.overlaps(opening.bytes()))) {
                return Map.of();
            }
            kinds.computeIfAbsent(opening.bytes(), first -> new ArrayList<>()).add(branch);
            taken = taken.or(opening.bytes());
        }
        return kinds;
    }
}
