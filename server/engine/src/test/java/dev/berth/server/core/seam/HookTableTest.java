package dev.berth.server.core.seam;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.config.directive.Findings;
import dev.berth.config.files.FileSettings;
import dev.berth.config.model.Origin;
import dev.berth.server.TestSite;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.disk.DiskCache;
import dev.berth.server.ground.vhost.Sites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HookTableTest {
    @TempDir
    Path root;

    private final List<String> called = new ArrayList<>();

    @Test
    void stepsRunInTheOrderOfTheFeaturesUntilOneHasAnOutcome() {
        HookTable table = table(
                hooks -> hooks.step(Phase.TRANSLATE, step("passes", Outcome.NEXT)),
                hooks -> hooks.step(Phase.FIXUP, step("in another phase", Outcome.NEXT)),
                hooks -> hooks.step(Phase.TRANSLATE, step("maps", Outcome.MAPPED)),
                hooks -> hooks.step(Phase.TRANSLATE, step("too late", Outcome.MAPPED)));

        assertEquals(Outcome.MAPPED, table.run(Phase.TRANSLATE, lookup("")));
        assertEquals(List.of("passes", "maps"), called);
    }

    @Test
    void aStepIsNotCalledWhereNoneOfItsTriggersIsSet() {
        HookTable table = table(hooks ->
                hooks.step(Phase.FIXUP, step("triggered", Outcome.NEXT), FileSettings.FALLBACK, FileSettings.INDEX));

        table.run(Phase.FIXUP, lookup(""));
        assertEquals(List.of(), called);
        table.run(Phase.FIXUP, lookup("<Location />\nDirectoryIndex a.html\n</Location>\n"));
        assertEquals(List.of("triggered"), called);
    }

    @Test
    void aStepIsTriggeredByWhatAnEarlierOneOfItsPhaseHasSet() {
        Step setter = lookup -> {
            lookup.route().settings = lookup.settings().with(FileSettings.MAX_RANGES, 3, Origin.DEFAULT);
            return Outcome.NEXT;
        };
        HookTable table = table(
                hooks -> hooks.step(Phase.FIXUP, step("before", Outcome.NEXT), FileSettings.MAX_RANGES),
                hooks -> hooks.step(Phase.FIXUP, setter),
                hooks -> hooks.step(Phase.FIXUP, step("after", Outcome.NEXT), FileSettings.MAX_RANGES));

        table.run(Phase.FIXUP, lookup(""));

        assertEquals(List.of("after"), called);
    }

    @Test
    void settingsThatTwoConfigurationsShareTriggerTheHooksOfEach() {
        Lookup lookup = lookup("");
        HookTable first = table(hooks -> hooks.step(Phase.FIXUP, step("first", Outcome.NEXT)));
        HookTable second = table(
                hooks -> hooks.step(Phase.FIXUP, step("not set", Outcome.NEXT), FileSettings.FALLBACK),
                hooks -> hooks.step(Phase.FIXUP, step("second", Outcome.NEXT)));

        Stream.of(first, second, first).forEach(table -> table.run(Phase.FIXUP, lookup));

        assertEquals(List.of("first", "second", "first"), called);
    }

    @Test
    void filtersAreOrderedByStageAndThenByFeature() {
        List<BodyFilter> filters = List.of(head -> null, head -> null, head -> null);
        HookTable table = table(
                hooks -> hooks.filter(BodyFilter.Stage.HEADERS, filters.get(1)),
                hooks -> hooks.filter(BodyFilter.Stage.HEADERS, filters.get(2)),
                hooks -> hooks.filter(BodyFilter.Stage.RESOURCE, filters.get(0)));

        assertEquals(filters, table.filtersFor(new Decision(lookup(""), new Target.Status(404))));
    }

    private Step step(String name, Outcome outcome) {
        return lookup -> {
            called.add(name);
            return outcome;
        };
    }

    private Lookup lookup(String configuration) {
        return new TestSite(root, configuration).decide("/x").lookup();
    }

    private HookTable table(Feature... features) {
        return new HookTable(
                List.of(features),
                new Sites(lookup("").site().configuration()),
                new DiskCache(false, Runnable::run),
                new Findings());
    }
}
