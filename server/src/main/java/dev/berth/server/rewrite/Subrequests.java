package dev.berth.server.rewrite;

import dev.berth.config.text.UrlPaths;
import dev.berth.server.request.Lookup;
import dev.berth.server.request.Target;
import java.util.Objects;

/** Asks what would become of another URL or file, for -U, -F and the look-ahead variables. */
final class Subrequests {
    private Subrequests() {}

    /** False in a subrequest for its parent's own URL, which would ask the same again without end. */
    static boolean mayStart(Lookup lookup) {
        return lookup.parent == null || !lookup.parent.uri.equals(lookup.uri);
    }

    /** A relative name is looked for beside the request's own file. */
    static Lookup forFile(Lookup lookup, String name) {
        String own = Objects.requireNonNullElse(lookup.filename, "/");
        String file = name.startsWith("/") ? name : own.substring(0, own.lastIndexOf('/') + 1) + name;
        Lookup sub = lookup.fileSubrequest(UrlPaths.confine(file, true));
        // A folder lies beside nothing, so no URL is known for it.
        sub.uri = file.endsWith("/") ? "" : sub.uri;
        return sub;
    }

    static int status(Lookup subrequest) {
        return subrequest.run() instanceof Target.Status status ? status.code() : subrequest.status;
    }
}
