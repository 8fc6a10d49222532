package dev.berth.server.core.seam;

import dev.berth.config.model.Settings;
import dev.berth.config.text.Recent;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Which hooks some settings call for. That is worked out once for those settings, and not for each request. */
final class Triggers {
    private final List<HookList<?>> lists = new ArrayList<>();
    private final Function<Settings, long[]> derivation = this::derive;

    /** Most sites use the same features, and can share one array. */
    private final Recent<LongBuffer, long[]> shared = new Recent<>(LongBuffer::array);

    <T> HookList<T> newList() {
        HookList<T> list = new HookList<>(this, lists.size());
        lists.add(list);
        return list;
    }

    /** A bit for each hook of that list which applies. To be asked only when all hooks have been added. */
    long mask(int list, Settings settings) {
        return settings.derived(derivation)[list];
    }

    private long[] derive(Settings settings) {
        long[] masks = new long[lists.size()];
        Arrays.setAll(masks, list -> lists.get(list).maskFor(settings));
        return shared.get(LongBuffer.wrap(masks));
    }
}
