package dev.berth.config.mount;

import java.util.List;

/**
 * What workers.properties says of a worker.
 *
 * @param backends its Tomcat, or a load balancer's; none for mod_jk's own status page
 */
public record JkWorker(List<HostPort> backends) {
    static final JkWorker LOCAL = new JkWorker(List.of(new HostPort("localhost", 8009)));
    static final JkWorker STATUS = new JkWorker(List.of());

    public JkWorker {
        backends = List.copyOf(backends);
    }

    public boolean isStatus() {
        return backends.isEmpty();
    }
}
