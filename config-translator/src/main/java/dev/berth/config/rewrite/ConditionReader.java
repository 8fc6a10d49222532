package dev.berth.config.rewrite;

import dev.berth.config.expr.Condition;
import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import dev.berth.config.rewrite.RewriteCondition.Check;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads a RewriteCond line, whose second argument is a pattern unless it looks like a test or a comparison. */
final class ConditionReader {
    private static final Map<String, Check> TESTS = Map.of(
            "-f", Check.FILE,
            "-s", Check.NON_EMPTY_FILE,
            "-d", Check.DIRECTORY,
            "-x", Check.EXECUTABLE,
            "-h", Check.LINK,
            "-l", Check.LINK,
            "-L", Check.LINK,
            "-U", Check.REACHABLE_URL,
            "-F", Check.REACHABLE_FILE);
    private static final Map<String, Check> NUMBER_COMPARISONS = Map.of(
            "-eq", Check.EQUAL,
            "-ne", Check.EQUAL,
            "-lt", Check.LESS,
            "-le", Check.LESS_OR_EQUAL,
            "-gt", Check.GREATER,
            "-ge", Check.GREATER_OR_EQUAL);
    // Longer operators first.
    private static final List<Map.Entry<String, Check>> TEXT_COMPARISONS = List.of(
            Map.entry("<=", Check.SAME_OR_BEFORE),
            Map.entry(">=", Check.SAME_OR_AFTER),
            Map.entry("<", Check.BEFORE),
            Map.entry(">", Check.AFTER),
            Map.entry("=", Check.SAME));

    private final RewriteArguments arguments;
    private final Origin origin;
    private final boolean not;
    private final String test;
    private boolean ignoreCase;
    private boolean or;
    private boolean noVary;

    private ConditionReader(RewriteArguments arguments, Origin origin) {
        this.arguments = arguments;
        this.origin = origin;
        this.not = arguments.second().startsWith("!");
        this.test = arguments.second().substring(not ? 1 : 0);
    }

    static RewriteCondition read(RewriteArguments arguments, Origin origin, Function<String, Condition> expressions) {
        ConditionReader reader = new ConditionReader(arguments, origin);
        arguments.flags().forEach(reader::readFlag);
        return arguments.first().equalsIgnoreCase("expr") ? reader.expression(expressions) : reader.condition();
    }

    private void readFlag(String flag) {
        switch (Octets.lower(flag.split("=", 2)[0])) {
            case "nc", "nocase" -> ignoreCase = true;
            case "or", "ornext" -> or = true;
            case "nv", "novary" -> noVary = true;
            default -> throw new InvalidValueException("unknown flag '" + flag + "'; a condition takes NC, OR and NV");
        }
    }

    private RewriteCondition expression(Function<String, Condition> expressions) {
        return new RewriteCondition(null, not, null, null, null, expressions.apply(test), false, or, noVary, origin);
    }

    private RewriteCondition condition() {
        Check check = TESTS.get(test);
        if (check != null) {
            return check(check, not, "", false);
        }
        check = test.length() > 3 ? NUMBER_COMPARISONS.get(test.substring(0, 3)) : null;
        if (check != null) {
            return check(check, not != test.startsWith("-ne"), test.substring(3), false);
        }
        for (Map.Entry<String, Check> comparison : TEXT_COMPARISONS) {
            if (test.length() > 1 && test.startsWith(comparison.getKey())) {
                String other = test.equals("=\"\"")
                        ? ""
                        : test.substring(comparison.getKey().length());
                return check(comparison.getValue(), not, other, ignoreCase);
            }
        }
        Regex pattern = ignoreCase ? Regex.parseIgnoringCase(test) : Regex.parse(test);
        return new RewriteCondition(input(), not, pattern, null, null, null, false, or, noVary, origin);
    }

    private RewriteCondition check(Check check, boolean negated, String other, boolean anyCase) {
        return new RewriteCondition(input(), negated, null, check, other, null, anyCase, or, noVary, origin);
    }

    private Template input() {
        return Template.parse(arguments.first());
    }
}
