package dev.berth.config.syntax;

import dev.berth.config.directive.Finding;
import dev.berth.config.model.Position;
import java.util.Locale;

/** The bounds on a configuration, each far above real use. Reading stops at the first that is passed. */
public enum Limit {
    BYTES(64 << 20, "bytes of configuration, with includes, variables and macros filled in"),
    LINES(2_000_000, "directives, with includes and macros filled in"),
    LINE_LENGTH(1 << 20, "bytes in one line"),
    FILES(200_000, "files and folders looked at by Include"),
    INCLUDE_DEPTH(128, "levels of Include"),
    SECTION_DEPTH(64, "levels of sections"),
    MACRO_DEPTH(64, "levels of macros"),
    ERRORS(1_000, "errors"),
    YAML_DEPTH(200, "levels of YAML"),
    YAML_VALUES(5_000_000, "YAML values"),
    YAML_ALIASED(1_000_000, "YAML values repeated through aliases");

    /** Ends the reading. */
    public static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final transient Finding finding;

        private Exceeded(Finding finding) {
            super(finding.message(), null, false, false);
            this.finding = finding;
        }

        public Finding finding() {
            return finding;
        }
    }

    private final int most;
    private final String what;

    Limit(int most, String what) {
        this.most = most;
        this.what = what;
    }

    public int most() {
        return most;
    }

    public void check(long amount, Position position) {
        if (amount > most) {
            String message = String.format(Locale.ROOT, "over the limit of %,d %s; reading stops here", most, what);
            throw new Exceeded(new Finding(Finding.Severity.ERROR, position, message));
        }
    }
}
