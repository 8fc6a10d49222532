package dev.berth.server.core.seam;

import dev.berth.config.model.Setting;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpHeader;

/** Puts together the filters of one answer. */
final class FilterTable {
    private static final Comparator<PlacedFilter> BY_STAGE = Comparator.comparing(PlacedFilter::stage);

    /** A list for each turn. */
    private final List<HookList<FilterChooser>> choosers = new ArrayList<>();

    private final HookList<PlacedFilter> fixed;

    FilterTable(Triggers triggered) {
        this.fixed = triggered.newList();
        Stream.of(FilterChooser.Turn.values()).forEach(turn -> choosers.add(triggered.newList()));
    }

    void add(FilterChooser.Turn turn, FilterChooser chooser, Setting<?>... triggers) {
        choosers.get(turn.ordinal()).add(chooser, triggers);
    }

    void add(PlacedFilter filter, Setting<?>... triggers) {
        fixed.add(filter, triggers);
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
        for (int turn = 0; !madeUp && turn < choosers.size(); turn++) {
            HookList<FilterChooser> all = choosers.get(turn);
            for (int i = all.first(lookup); i != HookList.NONE; i = all.after(i, lookup)) {
                all.get(i).choose(lookup, placed);
            }
        }
        for (int i = fixed.first(lookup); i != HookList.NONE; i = fixed.after(i, lookup)) {
            placed.add(fixed.get(i));
        }
        return placed;
    }
}
