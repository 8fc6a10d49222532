package dev.berth.config.syntax;

import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Verdict;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Position;
import dev.berth.config.text.Glob;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import dev.berth.config.text.Octets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The first of httpd's two passes. It builds the tree of sections, and carries out at once the directives that decide
 * what is read next: Include, Define, the macros and the conditional sections. After an error it reads on.
 */
public final class Parser {
    /** What the parser has to know of directives, which are otherwise none of its business. */
    public interface Vocabulary {
        /** For IfDirective and IfSection. */
        boolean exists(String name);

        /** False leaves a line in the tree as it is, for the second pass to refuse. */
        boolean permits(String name);
    }

    /** A section whose closing tag is still to come. The body of a conditional one is that of its parent. */
    private record Open(Statement tag, List<Node> body, boolean conditional) {}

    private final SourceState state;
    private final Vocabulary vocabulary;
    private final Definitions definitions;
    private final Conditionals conditionals;
    private final Includes includes = new Includes();
    private final Deque<String> including = new ArrayDeque<>();
    private final Set<String> remarked = new HashSet<>();
    private final Map<String, String> lowered = new HashMap<>();
    private long bytes;
    private int lineCount;
    private int sectionDepth;

    public Parser(SourceState state, Vocabulary vocabulary) {
        this.state = state;
        this.vocabulary = vocabulary;
        this.definitions = new Definitions(state);
        this.conditionals = new Conditionals(state, vocabulary);
    }

    /** Reads these files one after the other. Throws {@link Limit.Exceeded}. */
    public List<Node> parseFiles(List<String> files) {
        List<Node> nodes = new ArrayList<>();
        for (String file : files) {
            try {
                readFile(file, nodes);
            } catch (InvalidValueException e) {
                nodes.add(new Node.Remark(new Finding(Finding.Severity.ERROR, new Position(file, 0), e.getMessage())));
            }
        }
        return nodes;
    }

    /** Reads a file's contents, given as a byte string. Throws {@link Limit.Exceeded}. */
    public List<Node> parse(String file, String text) {
        List<Node> nodes = new ArrayList<>();
        new FileParser(new Lines(file, text), nodes).run();
        return nodes;
    }

    /** The files in and below a folder, in the order of Include. */
    public static List<String> filesIn(String folder) {
        return new Includes().find(folder, false, new Position(folder, 0));
    }

    private void readFile(String file, List<Node> into) {
        if (including.contains(file)) {
            throw new InvalidValueException(file + " includes itself");
        }
        String text = SourceFile.read(file);
        bytes += text.length();
        Limit.BYTES.check(bytes, new Position(file, 0));
        including.push(file);
        new FileParser(new Lines(file, text), into).run();
        including.pop();
    }

    private void count(int length, Position position) {
        bytes += length;
        Limit.BYTES.check(bytes, position);
        Limit.LINES.check(++lineCount, position);
    }

    /** Sections open and close within one file. */
    private final class FileParser {
        private final Lines lines;
        private final List<Node> top;
        private final Deque<Open> open = new ArrayDeque<>();
        private final Consumer<Node> adder = this::add;
        private final Consumer<Finding> remarks = this::remarkOnce;

        FileParser(Lines lines, List<Node> top) {
            this.lines = lines;
            this.top = top;
        }

        void run() {
            for (SourceLine line = lines.next(); line != null; line = lines.next()) {
                String text = state.variables().fill(line, remarks);
                count(Math.max(0, text.length() - line.text().length()), line.position());
                Statement statement = Statement.of(text, line);
                if (statement.closes()) {
                    close(statement);
                } else if (!statement.name().isEmpty()) {
                    read(statement);
                }
            }
            while (!open.isEmpty()) {
                // httpd lets the end of a file close a conditional section that it has entered, and all within it.
                boolean tolerated = open.stream().anyMatch(Open::conditional);
                Statement tag = pop().tag();
                add(tag.remark(
                        tolerated ? Finding.Severity.WARNING : Finding.Severity.ERROR,
                        "is never closed; add " + tag.closingTag()));
            }
        }

        private void read(Statement statement) {
            try {
                if (!vocabulary.permits(statement.name()) || !carryOut(statement)) {
                    keep(statement);
                }
            } catch (InvalidValueException e) {
                add(statement.settled(Verdict.ERROR, e.getMessage()));
                if (statement.opens()) {
                    Skipping.section(statement, lines, adder);
                }
            }
        }

        private boolean carryOut(Statement statement) {
            String name = lowered.computeIfAbsent(statement.name(), Octets::lower);
            switch (name) {
                case "include" -> include(statement, false);
                case "includeoptional" -> include(statement, true);
                case "<ifdefine>", "<ifmodule>", "<ifversion>", "<iffile>", "<ifdirective>", "<ifsection>" ->
                    conditional(statement);
                case "<macro>" -> add(definitions.macro(statement, lines));
                case "use" -> {
                    lines.insert(
                            definitions.use(statement, line -> count(line.text().length(), line.position())));
                    add(statement.settled(Verdict.APPLIED, ""));
                }
                default -> {
                    return definitions.carryOut(name, statement, adder);
                }
            }
            return true;
        }

        private void keep(Statement statement) {
            String args = statement.rawArgs();
            List<Node> body = statement.opens() ? new ArrayList<>() : List.of();
            add(new Node.Directive(
                    statement.name(),
                    args,
                    statement.position(),
                    statement.line().detail(),
                    body));
            if (statement.opens()) {
                push(new Open(statement, body, false));
            }
        }

        private void conditional(Statement statement) {
            if (conditionals.holds(statement, remarks)) {
                add(statement.settled(Verdict.APPLIED, ""));
                push(new Open(statement, current(), true));
            } else {
                add(statement.settled(Verdict.APPLIED, "the condition is false, so the section is passed over"));
                Skipping.section(statement, lines, adder);
            }
        }

        private void include(Statement statement, boolean optional) {
            String written =
                    statement.words(1, 1, "one file, folder or wildcard").get(0);
            String pattern = state.resolveIncluded(written);
            if (!pattern.equals(state.resolve(written))) {
                add(statement.remark(
                        Finding.Severity.NOTICE,
                        "reads " + pattern + ", since " + written + " is not on this machine"));
            }
            Limit.INCLUDE_DEPTH.check(including.size(), statement.position());
            boolean lenient = state.dialect() == Dialect.HTTPD_2_2
                    && Glob.isPattern(pattern)
                    && FileNames.isFolder(FileNames.parent(pattern));
            List<String> files;
            try {
                files = includes.find(pattern, optional || lenient, statement.position());
            } catch (InvalidValueException e) {
                throw new InvalidValueException(e.getMessage() + state.adviceOnMissing());
            }
            int place = current().size();
            add(statement.settled(Verdict.APPLIED, ""));
            for (String file : files) {
                try {
                    readFile(file, current());
                } catch (InvalidValueException e) {
                    String advice = FileNames.exists(file) ? "" : state.adviceOnMissing();
                    current().set(place, statement.settled(Verdict.ERROR, e.getMessage() + advice));
                }
            }
        }

        private void close(Statement tag) {
            Open section = open.peek();
            if (section != null && section.tag().isClosedBy(tag)) {
                if (section.conditional() && !tag.rawArgs().isEmpty()) {
                    add(tag.remark(Finding.Severity.ERROR, "nothing may follow this tag, not even a comment"));
                }
                pop();
            } else if (section == null) {
                add(tag.remark(Finding.Severity.ERROR, "closes no section that was opened in this file"));
            } else {
                add(Skipping.mismatch(section.tag(), tag));
                recover(tag);
            }
        }

        /** Guesses which sections a wrong closing tag was meant to end, so that later lines get no false errors. */
        private void recover(Statement tag) {
            if (open.stream().anyMatch(section -> section.tag().isClosedBy(tag))) {
                Open closed = pop();
                while (!closed.tag().isClosedBy(tag)) {
                    closed = pop();
                }
            } else if (!Nearest.hint(tag.name(), List.of(open.element().tag().closingTag()))
                    .isEmpty()) {
                pop();
            }
        }

        private void push(Open section) {
            Limit.SECTION_DEPTH.check(++sectionDepth, section.tag().position());
            open.push(section);
        }

        private Open pop() {
            sectionDepth--;
            return open.pop();
        }

        private List<Node> current() {
            return open.isEmpty() ? top : open.element().body();
        }

        private void add(Node node) {
            current().add(node);
        }

        private void remarkOnce(Finding finding) {
            if (remarked.add(finding.message())) {
                add(new Node.Remark(finding));
            }
        }
    }
}
