package dev.berth.server.core.request;

import dev.berth.config.model.Origin;
import dev.berth.config.proxy.BackendUrl;
import dev.berth.server.ground.disk.FileInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What answers a request. Further details, such as the media type, are in the {@link Lookup} that led here. The kinds
 * below are those that several features make or look at; a feature may add kinds of its own.
 */
public non-sealed interface Target extends Outcome {
    /** Whether another program makes the answer, so that its headers and its encoding are that program's own. */
    default boolean isRelayed() {
        return false;
    }

    /** Whether httpd sends each part of the body as it comes, so that no filter could tell a short body from a long one. */
    default boolean flushesEachPart() {
        return false;
    }

    /** Other spellings of the request's path that this target may take it for. Their sections must allow it too. */
    default List<String> otherReadings(Lookup lookup) {
        return List.of();
    }
    /** Whether it is an error page or an ErrorDocument's text, which get only the "always" headers. */
    default boolean isMadeUp(int status) {
        return this instanceof Status || (this instanceof Text && status != 200);
    }

    /** A regular file. */
    record File(String path, FileInfo info) implements Target {}

    /**
     * An error or a redirect, with a page that Berth makes up unless an ErrorDocument replaces it.
     *
     * @param location where a redirect leads
     * @param origin the rule behind it
     */
    record Status(int code, @Nullable String location, Origin origin) implements Target {
        public Status(int code, Origin origin) {
            this(code, null, origin);
        }

        public Status(int code) {
            this(code, Origin.DEFAULT);
        }
    }

    /** A short answer that is known in full: an ErrorDocument's text, or the answer to OPTIONS or TRACE. */
    record Text(int code, @Nullable String contentType, String body) implements Target {}

    /** One that a rule hands to another program. */
    interface Relayed extends Target {
        /** The rule. */
        Origin origin();

        @Override
        default boolean isRelayed() {
            return true;
        }
    }

    /**
     * A web app in this process.
     *
     * @param contextPath the app's, "/" for the root; null where a mount leads to no app
     * @param uri the path that the app is to see, encoded, with no query
     * @param mountedAs the back end's URL that the app stands in for, if a proxy rule led here
     * @param byJk whether a rule of mod_jk's did
     */
    record App(
            @Nullable String contextPath,
            String uri,
            @Nullable BackendUrl mountedAs,
            boolean byJk,
            Origin origin) implements Relayed {
        @Override
        public List<String> otherReadings(Lookup lookup) {
            return ServletPaths.otherReadings(lookup);
        }
    }

    /**
     * Another server: HTTP, WebSocket or a balancer.
     *
     * @param url the whole URL to ask for, encoded and with its query, perhaps after "unix:/path|"
     */
    record Proxy(String url, BackendUrl address, Origin origin) implements Relayed {}

    /** A FastCGI server, named as {@link Proxy} names its own. */
    record FastCgi(String url, Origin origin) implements Relayed {}

    @Override
    default boolean isFinal() {
        return true;
    }
}
