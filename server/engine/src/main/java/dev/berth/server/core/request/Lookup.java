package dev.berth.server.core.request;

import dev.berth.config.logs.LogLevels;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Percent;
import dev.berth.server.ground.disk.Disk;
import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.log.Note;
import dev.berth.server.ground.vhost.VirtualHost;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/**
 * One pass of a request through the steps of deciding, which read and write its three parts in turn: what was asked
 * ({@link #request}), where it leads ({@link #route}), and what the answer will carry ({@link #answer}). It is httpd's
 * {@code request_rec}. An internal redirect and a subrequest each get their own. Only one thread uses it at a time.
 */
public final class Lookup {
    private static final String ATTRIBUTE = Lookup.class.getName();

    /** Names have no case. A request is asked for a dozen that it lacks, and their length mostly settles that. */
    private static final Comparator<String> NAMES = (one, other) ->
            one.length() != other.length() ? one.length() - other.length() : one.compareToIgnoreCase(other);

    private record Mark(HttpFields headers, Map<String, String> env) {}

    private final RequestScope scope;
    private final @Nullable Lookup parent;
    private final @Nullable Lookup previous;
    private final RequestHead request;
    private final SortedMap<String, String> env = new TreeMap<>(NAMES);
    private final Map<String, String> notes = new TreeMap<>(NAMES);
    private Routing route;
    private Answer answer;
    private @Nullable Mark mark;

    /** The variables from before {@link #adopt}. httpd keeps both values, and renames these last at a redirect. */
    private Map<String, String> overridden = Map.of();

    /** The first pass. */
    public Lookup(RequestScope scope) {
        this(scope, null, null, RequestHead.of(scope.incoming), new Answer());
    }

    private Lookup(
            RequestScope scope,
            @Nullable Lookup parent,
            @Nullable Lookup previous,
            RequestHead request,
            Answer answer) {
        this.scope = scope;
        this.parent = parent;
        this.previous = previous;
        this.request = request;
        this.route = new Routing(scope.choice().site().settings());
        this.answer = answer;
    }

    /** The last pass of the request that Jetty is serving; null if it was refused before any. */
    public static @Nullable Lookup of(Request request) {
        return (Lookup) request.getAttribute(ATTRIBUTE);
    }

    public void attachTo(Request served) {
        served.setAttribute(ATTRIBUTE, this);
    }

    public RequestHead request() {
        return request;
    }

    public Routing route() {
        return route;
    }

    public Answer answer() {
        return answer;
    }

    /** Those of the {@link #route} so far. */
    public Settings settings() {
        return route.settings;
    }

    /** One of the {@link #request}'s, with several lines of it joined by commas. */
    public @Nullable String header(String name) {
        return request.header(name);
    }

    /** Environment variables, in no useful order. Names have no case. */
    public Map<String, String> env() {
        return env;
    }

    /** httpd's notes, which steps leave for each other and for the logs. */
    public Map<String, String> notes() {
        return notes;
    }

    public RequestScope scope() {
        return scope;
    }

    public Incoming incoming() {
        return scope.incoming;
    }

    public VirtualHost site() {
        return scope.choice().site();
    }

    public Disk disk() {
        return scope.disk;
    }

    /** The pass that asked for this one as a subrequest. */
    public @Nullable Lookup parent() {
        return parent;
    }

    /** The pass that redirected to this one. */
    public @Nullable Lookup previous() {
        return previous;
    }

    /** The first pass of the request. */
    public Lookup original() {
        Lookup earlier = previous != null ? previous : parent;
        return earlier == null ? this : earlier.original();
    }

    public boolean isSubrequest() {
        return parent != null;
    }

    /** The pass that follows an internal redirect. This one's variables live on with REDIRECT_ before their names. */
    public Lookup redirectedTo(String url) {
        RequestHead head = (parent != null ? parent : this).request.again(request.method, url);
        Lookup next = new Lookup(scope, parent, this, head, answer.redirected());
        env.forEach((name, value) -> next.env.put("REDIRECT_" + name, value));
        overridden.forEach((name, value) -> next.env.put("REDIRECT_" + name, value));
        next.env.put("REDIRECT_STATUS", Integer.toString(answer.status));
        return next;
    }

    /** A GET for another URL, encoded and perhaps relative to this one, not yet run. */
    public Lookup subrequest(String url) {
        String whole = url.startsWith("/") ? url : Percent.encodePath(folderOf(request.uri)) + url;
        Lookup sub = new Lookup(scope, this, null, request.again("GET", whole), new Answer());
        sub.env.putAll(env);
        return sub;
    }

    /** This very request for another encoded path, on a disk that may show what is yet to be. Not yet run, and never logged. */
    public Lookup trial(String path, Disk disk) {
        Lookup sub = new Lookup(scope.on(disk), this, null, request.again(request.method, path), new Answer());
        sub.env.putAll(env);
        return sub;
    }

    /** A GET for a file, by its absolute name, not yet run. It has a URL only if the file lies beside this one. */
    public Lookup fileSubrequest(String file) {
        String folder = folderOf(file);
        boolean beside = route.filename != null && folderOf(route.filename).equals(folder);
        String uri = request.uri;
        String own = uri.endsWith(route.pathInfo) ? uri.substring(0, uri.length() - route.pathInfo.length()) : uri;
        Lookup sub = subrequest("/");
        sub.request.uri = beside ? folderOf(own) + file.substring(folder.length()) : "";
        sub.route.filename = file;
        return sub;
    }

    private static String folderOf(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    /** Takes a subrequest through mapping, sections, access and fix-ups. {@link Outcome#NEXT} means it may be served. */
    public Outcome run() {
        return scope.runner.prepare(this);
    }

    /** Takes a subrequest from what {@link #run} gave to its target, through any internal redirects. */
    public Decision finish(Outcome prepared) {
        return scope.runner.finish(this, prepared);
    }

    /** Serves what a subrequest found in place of what was asked for, as for an index file. The subrequest is spent. */
    public void adopt(Lookup sub) {
        overridden = env.isEmpty() ? Map.of() : Map.copyOf(env);
        request.follow(sub.request);
        route = sub.route.replacing(route);
        answer = sub.answer.replacing(answer);
        env.putAll(sub.env);
        notes.putAll(sub.notes);
    }

    /** Remembers the variables and request headers for {@link #rewind}. */
    public void mark() {
        mark = new Mark(request.headers, env.isEmpty() ? Map.of() : new TreeMap<>(env));
    }

    /** Undoes what steps have done to the variables and request headers, so that those steps can run again. */
    public void rewind() {
        Mark marked = Objects.requireNonNull(mark);
        request.headers = marked.headers();
        env.clear();
        env.putAll(marked.env());
    }

    /** Leaves a line for the error log. The module is httpd's short name for it: "authz_core". */
    public void log(Severity severity, String module, Origin origin, String message) {
        if (keeps(severity, module)) {
            scope.messages().add(new Note(severity, module, origin, message));
        }
    }

    /** Tells of a rule that matched or was passed over, for {@code explain} and for {@code LogLevel trace3}. */
    public void trace(String module, Origin origin, Supplier<String> message) {
        if (keeps(Severity.TRACE3, module)) {
            scope.messages().add(new Note(Severity.TRACE3, module, origin, message.get()));
        }
    }

    /** As {@link #trace}, for a rule that leads towards a file. {@code explain} puts the answer down to the last one. */
    public void traceMapping(String module, Origin origin, Supplier<String> message) {
        if (keeps(Severity.TRACE3, module)) {
            scope.messages().add(new Note(Severity.TRACE3, module, origin, message.get(), true));
        }
    }

    /** Names the rule whose pattern or expression runs next, so that the log can say which one could not finish. */
    public void trying(Origin origin) {
        scope.lastTried = origin;
    }

    public Origin lastTried() {
        return scope.lastTried;
    }

    /** An error status, with its cause in the error log. */
    public Target.Status refuse(int code, String module, Origin origin, String cause) {
        log(code == HttpStatus.NOT_FOUND_404 ? Severity.INFO : Severity.ERROR, module, origin, cause);
        return new Target.Status(code, origin);
    }

    private boolean keeps(Severity severity, String module) {
        return scope.explaining() || LogLevels.wants(route.settings, module, severity);
    }
}
