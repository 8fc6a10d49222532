package dev.berth.server.logs;

import dev.berth.server.Launch;
import dev.berth.server.Service;
import dev.berth.server.StartException;
import dev.berth.server.request.Lookup;
import dev.berth.server.request.Note;
import dev.berth.server.vhost.Sites;
import dev.berth.server.vhost.VirtualHost;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.RequestLog;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.component.ContainerLifeCycle;

// SEAM
/** Error logs and access logs. */
public final class Logs extends ContainerLifeCycle implements Service, RequestLog {
    public Logs(Launch launch) {}

    @Override
    public void apply(Sites sites) throws StartException {}

    /** Writes and clears lookup.deciding().notes(). Never waits. */
    public void writeNotes(Lookup lookup) {
        lookup.deciding().notes().forEach(System.err::println);
        lookup.deciding().notes().clear();
    }

    /** A line for a site's error log that belongs to no request. Never waits. */
    public void write(VirtualHost site, Note note) {
        System.err.println(note);
    }

    /** Lookup.of(request) is set for every request that reaches here, even a malformed one. */
    @Override
    public void log(Request request, Response response) {}
}
