package dev.berth.server.core.request;

import dev.berth.server.ground.http.Incoming;
import dev.berth.server.ground.http.RequestTarget;
import java.net.InetAddress;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.jspecify.annotations.Nullable;

/** What one pass was asked, as the steps so far have left it. The client's own words are in {@link Incoming}. */
public final class RequestHead {
    /** The URL that this pass began with, still encoded and with its query. */
    public final String unparsedUri;

    public String method;

    /** The path: as sent for the early steps, decoded and normalised from mapping on. */
    public String uri;

    public @Nullable String query;

    /** Immutable, so that passes can share them; see {@link #editHeaders}. */
    public HttpFields headers;

    /** The peer's address, unless a trusted proxy has named another. */
    public InetAddress client;

    /** The name that the client gave; it has been verified only if the access step let the request pass. */
    public @Nullable String user;

    public @Nullable String authType;
    /** The verified user's groups or roles, where the way of signing in knows any. It may wait on the network. */
    public Supplier<Set<String>> roles = Set::of;
    /** Whether the connection itself vouches for {@link #user}, as a client certificate does. */
    public boolean certified;

    /** For a request's first pass. */
    static RequestHead of(Incoming incoming) {
        RequestTarget target = incoming.target();
        InetAddress client = incoming.client().getAddress();
        return new RequestHead(
                incoming.method(), target.raw(), target.path(), target.query(), incoming.headers(), client);
    }

    private RequestHead(
            String method, String url, String uri, @Nullable String query, HttpFields headers, InetAddress client) {
        this.unparsedUri = url;
        this.method = method;
        this.uri = uri;
        this.query = query;
        this.headers = headers;
        this.client = client;
    }

    /** The same client's request for another URL, less its fragment. Its user must be verified again. */
    RequestHead again(String otherMethod, String url) {
        int fragment = url.indexOf('#');
        String sent = fragment < 0 ? url : url.substring(0, fragment);
        int question = sent.indexOf('?');
        return question < 0
                ? new RequestHead(otherMethod, sent, sent, null, headers, client)
                : new RequestHead(
                        otherMethod, sent, sent.substring(0, question), sent.substring(question + 1), headers, client);
    }

    /** Turns to the URL that a subrequest settled on. */
    void follow(RequestHead sub) {
        uri = sub.uri;
        query = sub.query;
        if (sub.user != null) {
            signInAs(sub);
        }
    }

    /** Takes over the user whom another pass has verified. */
    public void signInAs(RequestHead verified) {
        user = verified.user;
        authType = verified.authType;
        roles = verified.roles;
    }

    /** For a rule that knows more of the user's groups than the way of signing in did. */
    public void addRoles(Supplier<Set<String>> more) {
        Supplier<Set<String>> earlier = roles;
        roles = () -> Stream.concat(earlier.get().stream(), more.get().stream()).collect(Collectors.toSet());
    }

    /** With several lines of it joined by commas. */
    public @Nullable String header(String name) {
        return HeaderTable.joined(headers, name);
    }

    public void editHeaders(Consumer<HttpFields.Mutable> edit) {
        HttpFields.Mutable copy = HttpFields.build(headers);
        edit.accept(copy);
        headers = copy.asImmutable();
    }
}
