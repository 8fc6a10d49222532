package dev.berth.config.regex;

import java.util.List;

/** A pattern as instructions for the {@link Backtracker}. Its first registers are the bounds of the groups. */
final class Program {
    final String pattern;
    final Step[] steps;
    final int registers;

    Program(String pattern, List<Step> steps, int registers) {
        this.pattern = pattern;
        this.steps = steps.toArray(new Step[0]);
        this.registers = registers;
    }
}
