package dev.berth.config.headers;

import static dev.berth.config.directive.Row.MANY;
import static dev.berth.config.directive.Row.directive;

import dev.berth.config.directive.Line;
import dev.berth.config.directive.Row;
import dev.berth.config.expr.Condition;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** The directives of mod_env and mod_setenvif. */
final class VariableRows {
    private static final String VARIABLES = "[!]NAME[=VALUE] ...";
    private static final Pattern PLAIN_NAME = Pattern.compile("[-A-Za-z0-9_]*");
    private static final String OPERATORS = "^.$|()[]*+?{}";

    private VariableRows() {}

    static List<Row> all() {
        return List.of(
                directive("SetEnv", 1, 2, "NAME [VALUE]", VariableRows::setEnv),
                directive("PassEnv", 1, MANY, "NAME ...", line -> each(line, Assignment.Pass::new)),
                directive("UnsetEnv", 1, MANY, "NAME ...", line -> each(line, Assignment.Remove::new)),
                Row.unsupported("SetEnvFromFile", "variables are not read from files; write them with SetEnv"),
                setEnvIf("SetEnvIf", Regex::parse),
                setEnvIf("SetEnvIfNoCase", Regex::parseIgnoringCase),
                browserMatch("BrowserMatch", Regex::parse),
                browserMatch("BrowserMatchNoCase", Regex::parseIgnoringCase),
                directive("SetEnvIfExpr", 2, MANY, "EXPRESSION " + VARIABLES, VariableRows::setEnvIfExpr));
    }

    private static void setEnv(Line line) {
        if (line.arg(0).contains("=")) {
            line.warn("the name '" + line.arg(0) + "' holds an equals sign; a space parts name and value here");
        }
        line.add(VariableSettings.FIXED, new Assignment.Give(line.arg(0), line.count() > 1 ? line.arg(1) : ""));
    }

    private static void each(Line line, Function<String, Assignment> assignment) {
        line.args().forEach(name -> line.add(VariableSettings.FIXED, assignment.apply(name)));
    }

    private static Row setEnvIf(String name, Function<String, Regex> compiler) {
        return directive(
                name, 3, MANY, "ATTRIBUTE PATTERN " + VARIABLES, line -> matching(line, line.arg(0), 1, compiler));
    }

    private static Row browserMatch(String name, Function<String, Regex> compiler) {
        return directive(name, 2, MANY, "PATTERN " + VARIABLES, line -> matching(line, "User-Agent", 0, compiler));
    }

    private static void matching(Line line, String subject, int patternAt, Function<String, Regex> compiler) {
        String pattern = line.arg(patternAt);
        if (subject.isEmpty() || pattern.isEmpty()) {
            throw new InvalidValueException("needs an attribute and a pattern; ^$ matches an empty value");
        }
        boolean plain = PLAIN_NAME.matcher(subject).matches();
        add(
                line,
                new VariableRule(
                        plain ? subject : null,
                        plain ? null : compiler.apply(subject),
                        compiler.apply(pattern),
                        null,
                        assignments(line.argsFrom(patternAt + 1), isLiteral(pattern)),
                        line.origin()));
    }

    private static void setEnvIfExpr(Line line) {
        Condition when = Condition.read(line, line.arg(0));
        add(line, new VariableRule(null, null, null, when, assignments(line.argsFrom(1), false), line.origin()));
    }

    private static void add(Line line, VariableRule rule) {
        line.add(line.place().isServer() ? VariableSettings.SERVER_RULES : VariableSettings.SECTION_RULES, rule);
    }

    private static List<Assignment> assignments(List<String> words, boolean literal) {
        return words.stream()
                .takeWhile(word -> !word.isEmpty())
                .map(word -> assignment(word, literal))
                .toList();
    }

    private static Assignment assignment(String word, boolean literal) {
        String[] parts = word.split("=+", 2);
        String name = parts[0];
        if (parts.length == 1 || parts[1].isEmpty()) {
            return name.startsWith("!") ? new Assignment.Remove(name.substring(1)) : new Assignment.Give(name, "1");
        }
        if (parts[1].startsWith("!")) {
            return new Assignment.Remove(name);
        }
        return new Assignment.Give(
                name, literal ? parts[1].replace("\\", "\\\\").replace("$", "\\$") : parts[1]);
    }

    /** httpd searches for a pattern with no operator as plain text, and then leaves $1 in the values as it is. */
    private static boolean isLiteral(String pattern) {
        boolean escaped = false;
        for (int i = 0; i < pattern.length(); i++) {
            char c = pattern.charAt(i);
            if (c != '\\' && escaped != (OPERATORS.indexOf(c) >= 0)) {
                return false;
            }
            escaped = c == '\\' && !escaped;
        }
        return true;
    }
}
