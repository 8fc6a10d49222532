package dev.berth.server.core.seam;

import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;

/** Puts together the filters of one answer. */
final class FilterTable {
    private static final Comparator<PlacedFilter> BY_STAGE = Comparator.comparing(PlacedFilter::stage);

    private record Chooser(FilterChooser.Turn turn, Hooked<FilterChooser> hooked) {}

    private final List<Chooser> choosers = new ArrayList<>();
    private final List<Hooked<PlacedFilter>> fixed = new ArrayList<>();

    void add(FilterChooser.Turn turn, Hooked<FilterChooser> chooser) {
        choosers.add(new Chooser(turn, chooser));
        choosers.sort(Comparator.comparing(Chooser::turn));
    }

    void add(Hooked<PlacedFilter> filter) {
        fixed.add(filter);
    }

    List<BodyFilter> prepared(Decision decision) {
        Lookup lookup = decision.lookup();
        List<PlacedFilter> placed = placed(lookup, decision.target().isMadeUp(lookup.answer().status));
        if (placed.isEmpty()) {
            return List.of();
        }
        placed.sort(BY_STAGE);
        boolean ranged = HeaderTable.has(lookup.request().headers, HttpHeader.RANGE);
        List<BodyFilter> filters = new ArrayList<>(placed.size());
        for (PlacedFilter one : placed) {
            if (!lookup.isSubrequest() || one.stage().compareTo(BodyFilter.Stage.RESOURCE) <= 0) {
                one.filter().prepare(lookup);
                lookup.answer().ignoresRange |= ranged && one.filter().rewrites(lookup);
                filters.add(one.filter());
            }
        }
        return filters;
    }

    private List<PlacedFilter> placed(Lookup lookup, boolean madeUp) {
        List<PlacedFilter> placed = new ArrayList<>();
        for (Chooser chooser : choosers) {
            if (!madeUp && chooser.hooked().appliesTo(lookup)) {
                chooser.hooked().code.choose(lookup, placed);
            }
        }
        for (Hooked<PlacedFilter> filter : fixed) {
            if (filter.appliesTo(lookup)) {
                placed.add(filter.code);
            }
        }
        return placed;
    }
}
