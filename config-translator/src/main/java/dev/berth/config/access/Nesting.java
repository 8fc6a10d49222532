package dev.berth.config.access;

import dev.berth.config.access.Policy.Merging;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Place;
import dev.berth.config.text.InvalidValueException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Require lines of one scope while it is being read, and the Limit and Require sections that are open. */
final class Nesting {
    enum Container {
        ALL,
        ANY,
        NONE
    }

    private final List<Requirement> top = new ArrayList<>();
    private List<Requirement> members = top;
    private Container container = Container.ANY;
    private Methods methods = Methods.ALL;
    private boolean anyPositive;
    private @Nullable Merging merging;
    private boolean started;

    private Nesting() {}

    static Nesting of(Line line) {
        return line.state(Nesting.class, Nesting::new);
    }

    /** The methods that the open Limit sections leave; null outside any. */
    @Nullable
    Methods onlyFor() {
        return methods.equals(Methods.ALL) ? null : methods;
    }

    void readLimit(Line line, Methods named) {
        Methods outer = methods;
        Methods inner = outer.and(named);
        if (inner.isEmpty() || inner.equals(outer)) {
            throw new InvalidValueException(
                    inner.isEmpty()
                            ? "leaves no method at all"
                            : "changes nothing about the methods of the section around it");
        }
        methods = inner;
        try {
            line.readBody();
        } finally {
            methods = outer;
        }
    }

    void readContainer(Line line, Container kind) {
        List<Requirement> outerMembers = members;
        Container outer = container;
        boolean outerPositive = anyPositive;
        List<Requirement> inner = new ArrayList<>();
        members = inner;
        container = kind;
        anyPositive = false;
        boolean canPass;
        try {
            line.readBody();
        } finally {
            canPass = anyPositive;
            members = outerMembers;
            container = outer;
            anyPositive = outerPositive;
        }
        Requirement whole = switch (kind) {
            case ALL -> new Requirement.AllOf(inner, line.origin());
            case ANY -> new Requirement.AnyOf(inner, line.origin());
            case NONE -> new Requirement.NoneOf(inner, line.origin());
        };
        // httpd makes this check at start-up only. In .htaccess such a section lets nobody in.
        if (!canPass && line.place() != Place.HTACCESS) {
            throw new InvalidValueException(
                    "holds only negative lines, so nobody could pass; add 'Require all granted'");
        }
        add(line, whole, kind == Container.NONE);
    }

    void require(Line line, Requirement requirement, boolean negated) {
        Requirement signed = negated ? new Requirement.NoneOf(List.of(requirement), line.origin()) : requirement;
        add(line, onlyFor() == null ? signed : new Requirement.Limited(methods, signed, line.origin()), negated);
    }

    void merge(Line line, @Nullable Merging how) {
        merging = how;
        start(line);
    }

    private void add(Line line, Requirement requirement, boolean negative) {
        if (negative && container != Container.ALL) {
            throw new InvalidValueException("a negative rule has no effect here; put it in <RequireAll>");
        }
        anyPositive |= !negative;
        members.add(requirement);
        start(line);
    }

    private void start(Line line) {
        if (!started) {
            started = true;
            line.atEndOfScope(() -> line.set(AccessSettings.REQUIRE, new Policy(top, merging)));
        }
    }
}
