package dev.berth.config.rewrite;

import dev.berth.config.model.Setting;
import java.util.List;
import java.util.Map;

/** Where an outer scope's rules stand among an inner one's. */
enum Inheritance {
    NONE,
    AFTER,
    BEFORE;

    /** The inner options are those in force there, which are the outer ones if it names none. */
    static Inheritance of(List<RewriteOption> outer, List<RewriteOption> inner) {
        boolean accepts = !inner.contains(RewriteOption.IGNORE_INHERIT);
        if (inner.contains(RewriteOption.INHERIT) || (accepts && outer.contains(RewriteOption.INHERIT_DOWN))) {
            return AFTER;
        }
        boolean pushed = accepts && outer.contains(RewriteOption.INHERIT_DOWN_BEFORE);
        return pushed || inner.contains(RewriteOption.INHERIT_BEFORE) ? BEFORE : NONE;
    }

    List<RewriteRule> rules(List<RewriteRule> outer, List<RewriteRule> inner) {
        return switch (this) {
            case NONE -> inner;
            case AFTER -> Setting.concat(inner, outer);
            case BEFORE -> Setting.concat(outer, inner);
        };
    }

    /** Of two maps with one name, the one whose scope's rules come first wins. */
    Map<String, RewriteMap> maps(Map<String, RewriteMap> outer, Map<String, RewriteMap> inner) {
        return switch (this) {
            case NONE -> inner;
            case AFTER -> Setting.overlay(outer, inner);
            case BEFORE -> Setting.overlay(inner, outer);
        };
    }
}
