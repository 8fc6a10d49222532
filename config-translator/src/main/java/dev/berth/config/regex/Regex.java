package dev.berth.config.regex;

import dev.berth.config.text.Parsed;
import dev.berth.config.text.Recent;
import org.jspecify.annotations.Nullable;

/**
 * A PCRE pattern over byte strings, with httpd's options: a dot takes a newline, and {@code $} means the very end.
 *
 * <p>{@code java.util.regex} will not do: it reads several constructs differently, recurses once for each repeat of a
 * group, and cannot be stopped.
 */
public final class Regex extends Parsed {
    private static final String IGNORE_CASE = "(?i)";
    private static final Recent<String, Regex> RECENT = new Recent<>(Regex::new);

    private final Syntax syntax;
    private final Program program;
    private final Shortcuts shortcuts;

    private Regex(String text) {
        super(text);
        this.syntax = PatternParser.parse(text);
        this.program = ProgramWriter.compile(syntax, text);
        this.shortcuts = Shortcuts.of(syntax);
    }

    public static Regex parse(String text) {
        return RECENT.get(text);
    }

    /** The same pattern, blind to ASCII letter case; its text() starts with (?i). */
    public static Regex parseIgnoringCase(String text) {
        return RECENT.get(text.startsWith(IGNORE_CASE) ? text : IGNORE_CASE + text);
    }

    /** The leftmost match. Throws {@link MatchLimitException} past the step limit. */
    public @Nullable Match find(String subject) {
        return find(subject, 0);
    }

    /** The leftmost match that starts at {@code from} or later. Anchors and lookbehinds see the whole subject. */
    public @Nullable Match find(String subject, int from) {
        int start = shortcuts.firstStart(subject, from);
        if (start < 0) {
            return null;
        }
        Backtracker machine = new Backtracker(program, subject, from);
        for (; start >= 0; start = shortcuts.nextStart(subject, start)) {
            if (machine.matchesAt(start)) {
                return new Match(subject, machine.registers(), syntax);
            }
        }
        return null;
    }

    /** How many capturing groups the pattern has. */
    public int groupCount() {
        return syntax.groups();
    }
}
