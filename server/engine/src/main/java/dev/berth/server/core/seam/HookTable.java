package dev.berth.server.core.seam;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.disk.DiskCache;
import dev.berth.server.ground.vhost.Sites;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.RequestLog;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** All that the features have registered for one configuration, and the core's way to call it. */
public final class HookTable implements Hooks {
    private final Sites sites;
    private final DiskCache disk;
    private final Findings findings;
    private final Triggers triggered = new Triggers();
    private final Map<Phase, HookList<Step>> steps = new EnumMap<>(Phase.class);
    private final HookList<TargetReview> reviews = triggered.newList();
    private final Map<Class<?>, TargetHandler<?>> handlers = new HashMap<>();
    private final HookList<Interceptor> interceptors = triggered.newList();
    private final HookList<Front> fronts = triggered.newList();
    private final FilterTable filters = new FilterTable(triggered);
    private final NamedFilters namedFilters = new NamedFilters();
    private final List<RequestLog> logs = new ArrayList<>();
    private final Map<String, String> topics = new HashMap<>();
    private final List<HeaderSource> headerSources = new ArrayList<>();
    private final AuthProviders auth = new AuthProviders();

    public HookTable(List<Feature> features, Sites sites, DiskCache disk, Findings findings) {
        this.sites = sites;
        this.disk = disk;
        this.findings = findings;
        for (Phase phase : Phase.values()) {
            steps.put(phase, triggered.newList());
        }
        features.forEach(feature -> feature.register(this));
    }

    @Override
    public void step(Phase phase, Step step, Setting<?>... triggers) {
        Objects.requireNonNull(steps.get(phase)).add(step, triggers);
    }

    /** What the first step to say anything but {@link Outcome#NEXT} says. */
    public Outcome run(Phase phase, Lookup lookup) {
        HookList<Step> all = Objects.requireNonNull(steps.get(phase));
        for (int i = all.first(lookup); i != HookList.NONE; i = all.after(i, lookup)) {
            Outcome outcome = all.get(i).run(lookup);
            if (outcome != Outcome.NEXT) {
                return outcome;
            }
        }
        return Outcome.NEXT;
    }

    @Override
    public void review(TargetReview review, Setting<?>... triggers) {
        reviews.add(review, triggers);
    }

    public Outcome reviewed(Lookup lookup, Outcome chosen) {
        Outcome outcome = chosen;
        for (int i = reviews.first(lookup); i != HookList.NONE; i = reviews.after(i, lookup)) {
            if (outcome instanceof Target target) {
                outcome = reviews.get(i).review(lookup, target);
            }
        }
        return outcome;
    }

    @Override
    public <T extends Target> void handler(Class<T> kind, TargetHandler<T> handler) {
        if (handlers.putIfAbsent(kind, handler) != null) {
            throw new IllegalStateException("two features answer " + kind.getName());
        }
    }

    @Override
    @SuppressWarnings("unchecked") // A handler is only ever stored under the class that it takes.
    public TargetHandler<Target> handlerOf(Target target) {
        return (TargetHandler<Target>) Objects.requireNonNull(
                handlers.get(target.getClass()),
                () -> "no feature answers " + target.getClass().getName());
    }

    @Override
    public void interceptor(Interceptor interceptor, Setting<?>... triggers) {
        interceptors.add(interceptor, triggers);
    }

    @Override
    public void front(Front front, Setting<?>... triggers) {
        fronts.add(front, triggers);
    }

    public @Nullable Front frontFor(Lookup lookup) {
        int first = fronts.first(lookup);
        return first == HookList.NONE ? null : fronts.get(first);
    }

    public Exchange intercepted(Exchange exchange, Target target) {
        Lookup lookup = exchange.lookup();
        Exchange wrapped = exchange;
        for (int i = interceptors.first(lookup); i != HookList.NONE; i = interceptors.after(i, lookup)) {
            wrapped = interceptors.get(i).intercept(wrapped, target);
        }
        return wrapped;
    }

    @Override
    public void filter(BodyFilter.Stage stage, BodyFilter filter, Setting<?>... triggers) {
        filters.add(new PlacedFilter(stage, filter), triggers);
    }

    @Override
    public void filterChooser(FilterChooser.Turn turn, FilterChooser chooser, Setting<?>... triggers) {
        filters.add(turn, chooser, triggers);
    }

    @Override
    public NamedFilters namedFilters() {
        return namedFilters;
    }

    @Override
    public List<BodyFilter> filtersFor(Decision decision) {
        return filters.prepared(decision);
    }

    @Override
    public void requestLog(RequestLog log) {
        logs.add(log);
    }

    public void log(Request request, Response response) {
        for (RequestLog log : logs) {
            log.log(request, response);
        }
    }

    @Override
    public void topic(String topic, String... modules) {
        Stream.of(modules).forEach(module -> topics.put(module, topic));
    }

    @Override
    public void headerSource(HeaderSource source) {
        headerSources.add(source);
    }

    /** The last line that sets a response header under these settings, if one does. */
    public Optional<Origin> lineForHeader(String name, Settings settings) {
        return headerSources.stream()
                .sorted(Comparator.comparing(HeaderSource::overrides))
                .flatMap(source -> source.linesFor(Octets.lower(name), settings))
                .reduce((earlier, later) -> later);
    }

    public String topicOf(String module) {
        return topics.getOrDefault(module, module);
    }

    @Override
    public AuthProviders auth() {
        return auth;
    }

    @Override
    public Sites sites() {
        return sites;
    }

    @Override
    public Findings findings() {
        return findings;
    }

    @Override
    public DiskCache disk() {
        return disk;
    }
}
