package dev.berth.server.connection;

import dev.berth.server.logs.Logs;
import dev.berth.server.vhost.Sites;
import dev.berth.server.vhost.VirtualHost;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Connector;
import org.jspecify.annotations.Nullable;

/** Gives each new connection the protocol and the rules of the address that it reached. */
final class Reception implements ConnectionFactory {
    private final Logs logs;
    private volatile @Nullable Sites sites;

    Reception(Logs logs) {
        this.logs = logs;
    }

    void serve(Sites next) {
        sites = next;
    }

    @Override
    public String getProtocol() {
        return HttpVersion.HTTP_1_1.asString();
    }

    @Override
    public List<String> getProtocols() {
        return List.of(getProtocol());
    }

    @Override
    public Connection newConnection(Connector connector, EndPoint endPoint) {
        InetSocketAddress local = ((ListenerConnector) connector).configuredAddress(endPoint);
        VirtualHost first =
                Objects.requireNonNull(sites).choose(local, null, "").site();
        HeadRules rules = HeadRules.of(first);
        endPoint.setIdleTimeout(rules.timeoutMillis());
        Connection connection = new Http1Connection(connector, endPoint, rules, local);
        connector.getEventListeners().forEach(connection::addEventListener);
        return connection;
    }
}
