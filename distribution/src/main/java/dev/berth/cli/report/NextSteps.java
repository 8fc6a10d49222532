package dev.berth.cli.report;

import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What to do next, most urgent first. */
final class NextSteps {
    private static final int MOST_TASKS = 50;
    private static final int MOST_PLACES = 6;

    private final StringBuilder html = new StringBuilder();
    private final Markup markup;
    private final Listing listing;

    private NextSteps(Markup markup, Listing listing) {
        this.markup = markup;
        this.listing = listing;
    }

    static String of(List<Task> tasks, HtmlReport.Depth depth, Markup markup, Listing listing) {
        NextSteps steps = new NextSteps(markup, listing);
        tasks.stream()
                .collect(Collectors.groupingBy(Task::kind, TreeMap::new, Collectors.toList()))
                .forEach(steps::step);
        if (depth == HtmlReport.Depth.TEXT_ONLY) {
            steps.heading(
                    "Check it on the server",
                    "Once the text has no errors, <code>berth check</code> also looks at certificates, folders, logs and WARs.");
        }
        steps.heading(
                "Prove it, then switch",
                "While httpd still runs, <code>berth compare</code> sends both servers the same requests and shows any"
                        + " difference. Then stop httpd and start <code>berth run</code>.");
        return "<section id=\"steps\"><h2>What to do next</h2><ol>" + steps.html + "</ol></section>\n";
    }

    private void heading(String title, String advice) {
        html.append("<li><h3>" + title + "</h3><p class=\"soft\">" + advice + "</p>\n");
    }

    private void step(Task.Kind kind, List<Task> tasks) {
        heading(kind.heading, kind.advice);
        html.append("<ul class=\"" + kind.label() + "\">");
        tasks.stream().limit(MOST_TASKS).forEach(this::task);
        if (tasks.size() > MOST_TASKS) {
            html.append("<li class=\"soft\">And " + Markup.number(tasks.size() - MOST_TASKS) + " more.</li>");
        }
        html.append("</ul>\n");
    }

    private void task(Task task) {
        List<Position> places = task.places().stream()
                .filter(place -> !place.equals(Origin.DEFAULT.position()))
                .toList();
        html.append("<li>");
        if (!task.names().isEmpty()) {
            html.append("<b>" + markup.text(String.join(", ", task.names())) + "</b>: ");
        }
        html.append(markup.text(task.reason()) + "<div class=\"places\">");
        places.stream()
                .limit(MOST_PLACES)
                .forEach(place -> html.append(listing.link(place)).append(' '));
        if (places.size() > MOST_PLACES) {
            html.append("<span>and " + Markup.number(places.size() - MOST_PLACES) + " more</span>");
        }
        html.append("</div></li>\n");
    }
}
