package dev.berth.config.regex;

import dev.berth.config.regex.Node.Anchor;
import dev.berth.config.regex.Node.Greed;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads PCRE2's syntax. */
final class PatternParser {
    private static final int LONGEST_PATTERN = 65_535;
    private static final int DEEPEST_NESTING = 100;

    private final Cursor in;
    private final ByteSyntax bytes;
    private final Groups groups;
    private int options = Modes.DOT_ALL;
    private int depth;
    private int lookDepth;

    private PatternParser(String text) {
        in = new Cursor(text);
        bytes = new ByteSyntax(in);
        groups = new Groups(in);
    }

    static Syntax parse(String text) {
        if (text.length() > LONGEST_PATTERN) {
            throw Cursor.error(text, "it is longer than " + LONGEST_PATTERN + " bytes");
        }
        PatternParser parser =
                new PatternParser(Octets.of(Octets.toBytes(text)).equals(text) ? text : Octets.fromText(text));
        Node root = choice(parser.branches(false));
        if (parser.in.peek() != Cursor.END) {
            throw parser.in.error("the ) at byte " + (parser.in.position() + 1) + " closes nothing");
        }
        return parser.groups.finish(root);
    }

    private static Node choice(List<Node> branches) {
        return branches.size() == 1 ? branches.get(0) : new Node.Choice(branches);
    }

    private boolean has(int option) {
        return (options & option) != 0;
    }

    private List<Node> branches(boolean sharingNumbers) {
        List<Node> branches = new ArrayList<>();
        int before = groups.latest();
        int highest = before;
        do {
            groups.continueAfter(sharingNumbers ? before : highest);
            branches.add(sequence());
            highest = Math.max(highest, groups.latest());
        } while (in.take("|"));
        groups.continueAfter(highest);
        return branches;
    }

    private Node sequence() {
        List<Node> parts = new ArrayList<>();
        StringBuilder run = new StringBuilder();
        while (skipToQuoted() || (in.peek() != Cursor.END && !in.seesOneOf("|)"))) {
            Node part = bytes.quoted() ? quantified(literal(in.next("a byte"))) : item();
            if (part instanceof Node.Literal literal) {
                run.append(literal.bytes());
            } else if (part != null) {
                endRun(run, parts);
                parts.add(part);
            }
        }
        endRun(run, parts);
        return parts.size() == 1 ? parts.get(0) : new Node.Sequence(parts);
    }

    private static void endRun(StringBuilder run, List<Node> parts) {
        if (!run.isEmpty()) {
            parts.add(new Node.Literal(run.toString()));
            run.setLength(0);
        }
    }

    /** Passes comments and, under (?x), white space. Tells whether the next byte is quoted. */
    private boolean skipToQuoted() {
        while (!bytes.quoted()) {
            if (in.take("(?#")) {
                in.takeUntil(')');
            } else if (has(Modes.EXTENDED) && in.take("#")) {
                in.takeWhile(ByteSet.NOT_NEWLINE, Node.UNBOUNDED);
            } else if (has(Modes.EXTENDED) && in.seesOneOf(" \t\n\13\f\r\205")) {
                in.moveTo(in.position() + 1);
            } else {
                return false;
            }
        }
        return true;
    }

    /** Null for a change of options. */
    private @Nullable Node item() {
        int start = in.position();
        if (Bounds.read(in) != null) {
            throw in.error("the repeat at byte " + (start + 1) + " follows nothing that can be repeated");
        }
        if (in.take("[[:<:]]") || in.take("[[:>:]]")) {
            throw in.unsupported("[[:<:]] and [[:>:]]; write \\b");
        }
        char c = in.next("a byte");
        Node atom = switch (c) {
            case '(' -> group();
            case '[' -> new Node.OneOf(bytes.bracketed(has(Modes.CASELESS)));
            case '.' -> new Node.OneOf(has(Modes.DOT_ALL) ? ByteSet.ALL : ByteSet.NOT_NEWLINE);
            case '^' -> has(Modes.MULTILINE) ? Anchor.LINE_START : Anchor.START;
            case '$' -> has(Modes.MULTILINE) ? Anchor.LINE_END : Anchor.END;
            case '\\' -> escape();
            default -> literal(c);
        };
        boolean repeatable = c == '(' || !(atom instanceof Anchor || atom instanceof Node.Restart);
        return atom != null && repeatable ? quantified(atom) : atom;
    }

    private Node literal(int c) {
        boolean letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
        return letter && has(Modes.CASELESS)
                ? new Node.OneOf(ByteSet.of(c).inBothCases())
                : new Node.Literal(String.valueOf((char) c));
    }

    private Node quantified(Node atom) {
        Bounds bounds = skipToQuoted() ? null : Bounds.read(in);
        if (bounds == null) {
            return atom;
        }
        boolean quoted = skipToQuoted();
        Greed greed = !quoted && in.take("+")
                ? Greed.POSSESSIVE
                : (!quoted && in.take("?")) != has(Modes.UNGREEDY) ? Greed.LAZY : Greed.GREEDY;
        Node body = atom instanceof Node.Literal literal && literal.bytes().length() == 1
                ? new Node.OneOf(ByteSet.of(literal.bytes().charAt(0)))
                : atom;
        return new Node.Repeat(body, bounds.min(), bounds.max(), greed);
    }

    private Node escape() {
        ByteSet named = bytes.namedSet();
        if (named != null) {
            return new Node.OneOf(named);
        }
        if (in.seesOneOf("123456789")) {
            return numberedEscape();
        }
        if (!in.seesOneOf("AGZzbBKNCRXgk")) {
            return literal(bytes.escapedByte());
        }
        return switch (in.next("a letter")) {
            case 'A' -> Anchor.START;
            case 'G' -> Anchor.SEARCH_START;
            case 'Z' -> Anchor.END_OR_LAST_NEWLINE;
            case 'z' -> Anchor.END;
            case 'b' -> Anchor.WORD_BOUNDARY;
            case 'B' -> Anchor.NOT_WORD_BOUNDARY;
            case 'K' -> restart();
            case 'N' -> notNewline();
            case 'C' -> new Node.OneOf(ByteSet.ALL);
            case 'R' ->
                new Node.Atomic(
                        new Node.Choice(List.of(new Node.Literal("\r\n"), new Node.OneOf(ByteSet.VERTICAL_SPACE))));
            case 'g' -> backReference(groups.refer(afterG()));
            case 'k' -> backReference(groups.delimitedName());
            default -> throw in.unsupported("\\X, the Unicode grapheme");
        };
    }

    private Node notNewline() {
        if (in.sees("{") && !Character.isDigit(in.peek(1))) {
            throw in.error("PCRE has no \\N{name}");
        }
        return new Node.OneOf(ByteSet.NOT_NEWLINE);
    }

    private Node restart() {
        if (lookDepth > 0) {
            throw in.error("\\K cannot stand in a lookahead or lookbehind");
        }
        return new Node.Restart();
    }

    private String afterG() {
        if (in.seesOneOf("<'")) {
            throw in.unsupported("subroutine calls such as \\g<1>");
        }
        return in.take("{")
                ? in.takeUntil('}')
                : in.takeWhile(ByteSet.ranges("++--"), 1) + in.takeWhile(ByteSet.DIGIT, 6);
    }

    /** {@code \12} is a back-reference if that many groups came before it, and else octal. */
    private Node numberedEscape() {
        int start = in.position();
        String digits = in.takeWhile(ByteSet.DIGIT, 6);
        if (digits.length() == 1 || digits.charAt(0) >= '8' || Integer.parseInt(digits) <= groups.latest()) {
            return backReference(groups.refer(digits));
        }
        in.moveTo(start);
        return literal(bytes.escapedByte());
    }

    private Node backReference(String group) {
        return new Node.BackReference(group, has(Modes.CASELESS));
    }

    private @Nullable Node group() {
        if (in.sees("*") && in.peek(1) != ')') {
            throw in.unsupported("verbs such as (*UTF) and (*SKIP)");
        }
        if (!in.take("?")) {
            return has(Modes.NO_AUTO_CAPTURE) ? choice(body(false)) : capture(groups.open());
        }
        if (seesLook()) {
            return look();
        } else if (in.take("<") || in.take("P<")) {
            return capture(groups.openNamed('>'));
        } else if (in.take("'")) {
            return capture(groups.openNamed('\''));
        } else if (in.take("P=")) {
            return backReference(groups.refer(in.takeUntil(')')));
        } else if (in.take(">")) {
            return new Node.Atomic(choice(body(false)));
        } else if (in.take("|")) {
            return choice(body(true));
        } else if (in.take("(")) {
            return conditional();
        } else if (in.seesOneOf("R&+0123456789") || in.sees("P>") || (in.sees("-") && Character.isDigit(in.peek(1)))) {
            throw in.unsupported("recursion and subroutine calls such as (?R) and (?1)");
        } else if (in.seesOneOf("C*")) {
            throw in.unsupported(in.sees("C") ? "callouts, (?C)" : "non-atomic assertions, (?*");
        }
        return optionGroup();
    }

    private Node capture(int group) {
        return new Node.Capture(group, choice(body(false)));
    }

    /** The branches up to the closing parenthesis, where options set among them end too. */
    private List<Node> body(boolean sharingNumbers) {
        descend();
        int outer = options;
        List<Node> branches = branches(sharingNumbers);
        in.expect(")");
        options = outer;
        depth--;
        return branches;
    }

    private void descend() {
        if (++depth > DEEPEST_NESTING) {
            throw in.error("its groups are nested more than " + DEEPEST_NESTING + " deep");
        }
    }

    private boolean seesLook() {
        return in.seesOneOf("=!") || in.sees("<=") || in.sees("<!");
    }

    private Node look() {
        boolean behind = in.take("<");
        boolean negated = in.next("= or !") == '!';
        lookDepth++;
        List<Node> branches = body(false);
        lookDepth--;
        return new Node.Look(branches, behind, negated);
    }

    private Node conditional() {
        Node test = conditionalTest();
        List<Node> branches = body(false);
        if (branches.size() > 2) {
            throw in.error("a conditional group has at most two branches");
        }
        return new Node.Conditional(test, branches.get(0), branches.size() == 2 ? branches.get(1) : Node.EMPTY);
    }

    private Node conditionalTest() {
        if (in.take("?")) {
            if (!seesLook()) {
                throw in.error("(?(? must open a lookahead or a lookbehind");
            }
            return look();
        }
        if (in.sees("R)") || in.sees("R&") || in.sees("DEFINE)") || in.sees("VERSION")) {
            throw in.unsupported("the conditions (?(R), (?(DEFINE) and (?(VERSION)");
        }
        if (!in.seesOneOf("<'")) {
            return new Node.TookPart(groups.refer(in.takeUntil(')')));
        }
        Node test = new Node.TookPart(groups.delimitedName());
        in.expect(")");
        return test;
    }

    private @Nullable Node optionGroup() {
        int outer = options;
        options = Modes.change(outer, in);
        if (in.take(")")) {
            return null;
        }
        if (!in.take(":")) {
            throw in.error("the group at byte " + in.position() + " is of no known kind");
        }
        Node group = choice(body(false));
        options = outer;
        return group;
    }
}
