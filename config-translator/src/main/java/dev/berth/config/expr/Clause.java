package dev.berth.config.expr;

import dev.berth.config.regex.Regex;
import dev.berth.config.text.Subnet;
import java.util.List;

/** A part of an expression that holds or does not. */
public sealed interface Clause {
    record Always(boolean value) implements Clause {}

    record Not(Clause clause) implements Clause {}

    record All(List<Clause> clauses) implements Clause {}

    record Any(List<Clause> clauses) implements Clause {}

    record Compare(Word left, Order order, boolean numeric, Word right) implements Clause {}

    record Matches(Word word, Regex pattern) implements Clause {}

    record Among(Word word, List<Word> list) implements Clause {}

    /** {@code in PeerExtList(oid)}: among the values of an extension of the client's certificate. */
    record InExtension(Word word, Word oid) implements Clause {}

    record Like(Word word, Wildcards kind, Word pattern) implements Clause {}

    record InSubnet(Word address, Subnet subnet) implements Clause {}

    record Is(Trait trait, Word word) implements Clause {}

    enum Order {
        EQ,
        NE,
        LT,
        LE,
        GT,
        GE;

        /** Whether the result of a three-way comparison is in this order. */
        public boolean accepts(int sign) {
            return switch (this) {
                case EQ -> sign == 0;
                case NE -> sign != 0;
                case LT -> sign < 0;
                case LE -> sign <= 0;
                case GT -> sign > 0;
                case GE -> sign >= 0;
            };
        }
    }

    enum Wildcards {
        STRMATCH,
        STRCMATCH,
        FNMATCH
    }

    /** What the unary operators ask. */
    enum Trait {
        EMPTY,
        NOT_EMPTY,
        TRUTHY,
        EXISTS,
        DIRECTORY,
        FILE,
        FILE_WITH_CONTENT,
        LINK,
        EXECUTABLE,
        ACCESSIBLE_FILE,
        ACCESSIBLE_URL
    }
}
