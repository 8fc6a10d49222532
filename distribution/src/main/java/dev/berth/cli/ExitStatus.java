package dev.berth.cli;

/** What the process's exit status means. */
final class ExitStatus {
    static final int OK = 0;
    static final int FAILED = 1;
    static final int USAGE = 2;
    /** With --strict, something is unsupported or blocked. */
    static final int INCOMPLETE = 3;

    private ExitStatus() {}
}
