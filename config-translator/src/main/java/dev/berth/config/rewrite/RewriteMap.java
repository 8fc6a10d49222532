package dev.berth.config.rewrite;

import dev.berth.config.model.Origin;

/** Where {@code ${NAME:KEY}} looks a key up. */
public sealed interface RewriteMap {
    /** A file with a key and a value on each line. */
    record TextFile(String txt, Origin origin) implements RewriteMap {}

    /** The same, with one of a value's alternatives chosen by chance. */
    record RandomChoice(String rnd, Origin origin) implements RewriteMap {}

    record Builtin(Conversion function) implements RewriteMap {}

    /** A kind that Berth lacks, with the reason. A request that needs one of its values is answered with 503. */
    record Unavailable(String blocked, Origin origin) implements RewriteMap {}

    enum Conversion {
        TOLOWER,
        TOUPPER,
        ESCAPE,
        UNESCAPE
    }
}
