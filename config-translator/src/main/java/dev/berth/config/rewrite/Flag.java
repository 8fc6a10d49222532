package dev.berth.config.rewrite;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The flags of a rule, each with its short name and any others. */
public enum Flag {
    ESCAPE("B", "backrefescaping"),
    ESCAPE_CONTROLS("BCTLS"),
    ESCAPE_EXCEPT("BNE"),
    ESCAPE_NO_PLUS("BNP", "backrefernoplus"),
    CHAIN("C", "chain"),
    COOKIE("CO", "cookie"),
    DISCARD_PATH_INFO("DPI", "discardpath", "D"),
    ENV("E", "env"),
    END("END"),
    FORBIDDEN("F", "forbidden"),
    GONE("G", "gone"),
    HANDLER("H", "handler"),
    LAST("L", "last"),
    NEXT("N", "next"),
    NO_CASE("NC", "nocase"),
    NO_ESCAPE("NE", "noescape"),
    NO_SUBREQUEST("NS", "nosubreq"),
    PROXY("P", "proxy"),
    PASS_THROUGH("PT", "passthrough"),
    QUERY_APPEND("QSA", "qsappend"),
    QUERY_DISCARD("QSD", "qsdiscard"),
    QUERY_LAST("QSL", "qslast"),
    REDIRECT("R", "redirect"),
    SKIP("S", "skip"),
    TYPE("T", "type"),
    UNC("UNC"),
    UNSAFE_ALLOW_3F("UnsafeAllow3F"),
    UNSAFE_PREFIX_STAT("UnsafePrefixStat");

    private static final Map<String, Flag> BY_NAME = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    static {
        for (Flag flag : values()) {
            flag.names.forEach(name -> BY_NAME.put(name, flag));
        }
    }

    @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
    private final List<String> names;

    Flag(String... names) {
        this.names = List.of(names);
    }

    static Flag named(String name) {
        Flag flag = BY_NAME.get(name);
        if (flag == null) {
            throw new InvalidValueException("unknown flag '" + name + "'" + Nearest.hint(name, BY_NAME.keySet()));
        }
        return flag;
    }

    static boolean isKnown(String name) {
        return BY_NAME.containsKey(name);
    }

    String shortName() {
        return names.get(0);
    }
}
