package dev.berth.config.status;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.model.Setting;
import java.util.List;

/** What mod_status reads, though httpd declares both in its core. */
public final class StatusDirectives implements Feature {
    private static final String NO_REQUEST_LINES = "the status page shows no request lines";

    @Override
    public String title() {
        return "Status";
    }

    @Override
    public List<Row> directives() {
        return List.of(
                Row.flag("ExtendedStatus", StatusSettings.EXTENDED)
                        .noting("On by default. Requests are counted only if there is a status page."),
                Row.directive("SeeRequestTail", 1, 1, "On|Off", StatusDirectives::requestTail)
                        .usually(Verdict.NO_EFFECT, NO_REQUEST_LINES));
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(StatusSettings.EXTENDED);
    }

    private static void requestTail(Line line) {
        boolean unused = line.flag(0);
        line.noEffect(NO_REQUEST_LINES);
    }
}
