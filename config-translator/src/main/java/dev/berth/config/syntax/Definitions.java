package dev.berth.config.syntax;

import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import dev.berth.config.text.Octets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** The directives that give names a meaning for the lines after them: variables, macros, modules, the server root. */
final class Definitions {
    private final SourceState state;
    private final Map<String, Macro> macros = new HashMap<>();

    Definitions(SourceState state) {
        this.state = state;
    }

    /** False if the statement has to go on to its row. */
    boolean carryOut(String lowerName, Statement statement, Consumer<Node> out) {
        switch (lowerName) {
            case "define" -> define(statement.words(1, 2, "NAME [VALUE]"));
            case "undefine" ->
                state.variables()
                        .undefine(variable(statement.words(1, 1, "NAME").get(0)));
            case "undefmacro" ->
                macros.remove(
                        Octets.lower(find(statement.words(1, 1, "NAME").get(0)).name()));
            case "serverroot" -> serverRoot(statement, out);
            case "error" -> throw new InvalidValueException(message(statement.rawArgs()));
            case "loadmodule" -> {
                loadModule(statement, out);
                return false;
            }
            default -> {
                return false;
            }
        }
        out.accept(statement.settled(Verdict.APPLIED, ""));
        return true;
    }

    private void define(List<String> args) {
        state.variables().define(variable(args.get(0)), args.size() > 1 ? args.get(1) : "");
    }

    private static String variable(String name) {
        if (name.contains(":")) {
            throw new InvalidValueException("a variable's name cannot hold a colon");
        }
        return name;
    }

    private static String message(String args) {
        List<String> words = Words.split(args);
        return words.size() == 1 ? words.get(0) : args;
    }

    private void serverRoot(Statement statement, Consumer<Node> out) {
        String folder = FileNames.resolve(
                Octets.fromPath(Path.of("")),
                statement.words(1, 1, "one folder").get(0));
        if (FileNames.isFolder(folder)) {
            state.moveRoot(folder);
        } else if (state.rootGuessed()) {
            throw new InvalidValueException(folder + " is not a folder; correct it, or name another with -d");
        } else {
            out.accept(statement.remark(
                    Finding.Severity.WARNING, folder + " is not a folder, so " + state.serverRoot() + " is used"));
        }
    }

    private void loadModule(Statement statement, Consumer<Node> out) {
        String identifier = statement.words(2, 2, "NAME_module FILE").get(0);
        String module = Objects.requireNonNullElse(Modules.shortName(identifier), identifier);
        state.modules().load(module);
        if (Catalogue.module(module) == null) {
            out.accept(statement.remark(
                    Finding.Severity.NOTICE,
                    "Berth does not know " + identifier + ", so any unknown directive blocks its scope"));
        }
    }

    /** Takes a macro's body off the lines as it stands: it need not make sense until it is used. */
    Node macro(Statement heading, Lines lines) {
        List<String> words = heading.words(1, Row.MANY, "NAME [PARAMETER]...");
        List<SourceLine> body = new ArrayList<>();
        Macro macro = new Macro(words.get(0), words.subList(1, words.size()), body);
        int depth = 1;
        for (SourceLine line = lines.next(); line != null; line = lines.next()) {
            String first = new Words(line.text()).next();
            if (first.equalsIgnoreCase("<Macro")) {
                depth++;
            } else if (first.equalsIgnoreCase("</Macro>") && --depth == 0) {
                macros.put(Octets.lower(macro.name()), macro);
                return heading.settled(Verdict.APPLIED, "");
            }
            body.add(line);
            Limit.LINES.check(body.size(), line.position());
        }
        return heading.settled(Verdict.ERROR, "is never closed; add </Macro>");
    }

    List<SourceLine> use(Statement statement, Consumer<SourceLine> count) {
        List<String> words = statement.words(1, Row.MANY, "NAME [VALUE]...");
        return find(words.get(0)).expand(words.subList(1, words.size()), statement.line(), count);
    }

    private Macro find(String name) {
        Macro macro = macros.get(Octets.lower(name));
        if (macro == null) {
            List<String> names =
                    macros.values().stream().limit(100).map(Macro::name).toList();
            throw new InvalidValueException(
                    "no macro " + name + " is defined here" + Nearest.hint(name, names) + state.adviceOnMissing());
        }
        return macro;
    }
}
