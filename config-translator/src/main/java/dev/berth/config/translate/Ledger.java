package dev.berth.config.translate;

import dev.berth.config.directive.Finding;
import dev.berth.config.directive.Findings;
import dev.berth.config.directive.Judgement;
import dev.berth.config.directive.Verdict;
import dev.berth.config.model.Position;
import dev.berth.config.syntax.Limit;
import dev.berth.config.syntax.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The verdicts in the order of their lines, and the findings that follow from them. */
final class Ledger {
    private static final int MOST_REPEATS = 5;

    private final Map<List<String>, Integer> repeats = new HashMap<>();
    private final List<Judgement> judgements = new ArrayList<>();
    private final Findings findings;
    private final boolean htaccess;
    private int errors;

    Ledger(Findings findings, boolean htaccess) {
        this.findings = findings;
        this.htaccess = htaccess;
    }

    /** Enters a line as applied, and returns its number for {@link #judge}. */
    int enter(Position position, String name) {
        judgements.add(new Judgement(position, name, Verdict.APPLIED, ""));
        return judgements.size() - 1;
    }

    /** Enters a verdict that calls for no message of its own. */
    void enterQuietly(Judgement judgement) {
        judgements.add(judgement);
    }

    Judgement get(int entry) {
        return judgements.get(entry);
    }

    /** A line keeps the worst verdict that it is given. */
    void judge(int entry, Verdict verdict, String reason, String detail) {
        Judgement line = judgements.get(entry);
        if (verdict.compareTo(line.verdict()) > 0
                || (verdict == line.verdict() && line.reason().isEmpty())) {
            judgements.set(entry, new Judgement(line.position(), line.name(), verdict, reason));
        }
        switch (verdict) {
            case APPLIED, NO_EFFECT -> {}
            case UNSUPPORTED -> unsupported(line, reason, detail);
            case BLOCKED ->
                say(
                        htaccess ? Finding.Severity.ERROR : Finding.Severity.WARNING,
                        line,
                        " is blocked: " + reason + detail + ". Its scope answers " + (htaccess ? 500 : 503)
                                + "; to serve without it, use --ignore " + Words.unbracketed(line.name()));
            case ERROR -> say(Finding.Severity.ERROR, line, ": " + reason + detail);
        }
    }

    /** Stock configurations repeat some directives by the dozen, which would bury the warnings that matter. */
    private void unsupported(Judgement line, String reason, String detail) {
        int times = repeats.merge(List.of(line.name(), reason), 1, Integer::sum);
        if (times <= MOST_REPEATS) {
            String rest = times == MOST_REPEATS ? " (any further such lines are listed by --report only)" : "";
            say(Finding.Severity.WARNING, line, " is unsupported: " + reason + detail + rest);
        }
    }

    void warn(int entry, String message) {
        say(Finding.Severity.WARNING, judgements.get(entry), ": " + message);
    }

    void add(Finding finding) {
        findings.add(finding);
        if (finding.severity() == Finding.Severity.ERROR) {
            Limit.ERRORS.check(++errors, finding.position());
        }
    }

    private void say(Finding.Severity severity, Judgement line, String afterName) {
        String name = line.name().length() > 60 ? line.name().substring(0, 60) + "..." : line.name();
        add(new Finding(severity, line.position(), name + afterName));
    }

    /** The verdicts, in which a line that was later found to be at fault is an error too. */
    List<Judgement> close() {
        Map<Position, String> faults = new HashMap<>();
        for (Finding finding : findings.all()) {
            if (finding.severity() == Finding.Severity.ERROR) {
                faults.putIfAbsent(finding.position(), finding.message());
            }
        }
        if (!faults.isEmpty()) {
            judgements.stream()
                    .filter(line -> line.verdict().compareTo(Verdict.BLOCKED) >= 0)
                    .forEach(line -> faults.remove(line.position()));
            judgements.replaceAll(line -> {
                String fault = faults.remove(line.position());
                return fault == null ? line : new Judgement(line.position(), line.name(), Verdict.ERROR, fault);
            });
        }
        return List.copyOf(judgements);
    }
}
