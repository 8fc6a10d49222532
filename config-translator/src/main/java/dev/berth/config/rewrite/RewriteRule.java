package dev.berth.config.rewrite;

import dev.berth.config.model.Origin;
import dev.berth.config.regex.Regex;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A RewriteRule with the conditions before it.
 *
 * @param not whether the rule is for the paths in which the pattern is not found
 * @param flags never NC, which is part of the pattern
 */
public record RewriteRule(
        Regex pattern,
        boolean not,
        Substitution substitution,
        List<RewriteCondition> conditions,
        List<RuleFlag> flags,
        Origin origin) {
    public RewriteRule {
        if (flags.stream().anyMatch(given -> given.flag() == Flag.NO_CASE)) {
            pattern = Regex.parseIgnoringCase(pattern.text());
        }
        conditions = List.copyOf(conditions);
        flags = flags.stream().filter(given -> given.flag() != Flag.NO_CASE).toList();
    }

    public boolean has(Flag flag) {
        return find(flag) != null;
    }

    /** The last of a flag's appearances, which is the one that counts. */
    public @Nullable RuleFlag find(Flag flag) {
        for (int i = flags.size() - 1; i >= 0; i--) {
            if (flags.get(i).flag() == flag) {
                return flags.get(i);
            }
        }
        return null;
    }

    /** The last value written for a flag; empty if there is none. */
    public String valueOf(Flag flag) {
        String value = "";
        for (RuleFlag given : flags) {
            if (given.flag() == flag && !given.value().text().isEmpty()) {
                value = given.value().text();
            }
        }
        return value;
    }

    /** The status of its answer or its redirect. */
    public int status() {
        int status = 302;
        for (RuleFlag given : flags) {
            status = given.status() == 0 ? status : given.status();
        }
        return status;
    }

    /** Whether it answers with a bare status, as F, G and R=404 do, whatever its substitution says. */
    public boolean answers() {
        for (RuleFlag given : flags) {
            if (given.status() != 0 && given.status() / 100 != 3) {
                return true;
            }
        }
        return false;
    }

    /** Whether the query starts at the substitution's last question mark rather than its first. */
    public boolean splitsAtLastMark() {
        return has(Flag.QUERY_LAST) || (substitution.endsInMark() && has(Flag.QUERY_APPEND));
    }

    public boolean substitutes() {
        return !substitution.equals(Substitution.NONE) && !answers();
    }
}
