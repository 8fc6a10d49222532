package dev.berth.server.request;

import dev.berth.server.disk.Disk;
import dev.berth.server.vhost.Sites;
import java.util.List;

/**
 * What all passes of one request share.
 *
 * @param explaining whether every note is kept, whatever LogLevel says
 */
public record Deciding(
        Incoming incoming, Sites.Choice choice, Disk disk, Steps steps, boolean explaining, List<Note> notes) {

    /** Runs a subrequest up to, but not including, the choice of its handler. */
    @FunctionalInterface
    public interface Steps {
        Outcome prepare(Lookup subrequest);
    }
}
