package dev.berth.server.proxy.client;

import dev.berth.config.text.Addresses;
import dev.berth.config.text.Octets;
import dev.berth.config.tls.CipherList;
import dev.berth.config.tls.CipherSuite;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.StandardConstants;
import javax.net.ssl.TrustManager;
import org.eclipse.jetty.client.Destination;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ssl.SslClientConnectionFactory;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.util.ssl.SslContextFactory;

/** TLS to back ends. As in httpd, the name asked for and checked is the Host header's, not the address's. */
final class BackendTls extends SslContextFactory.Client implements SslClientConnectionFactory.SslEngineFactory {
    /** A request's tag, which keeps connections for different names apart. */
    record Peer(String name) {}

    BackendTls(TlsPolicy policy) throws GeneralSecurityException, IOException {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys(policy).getKeyManagers(), new TrustManager[] {new BackendTrust(policy)}, null);
        setSslContext(context);
        setIncludeProtocols(policy.names().versions().names().toArray(String[]::new));
        // The JDK's own list of broken ciphers stands; Jetty's would also shut out many old back ends.
        setExcludeCipherSuites();
        CipherList ciphers = policy.names().ciphers();
        if (ciphers != null) {
            setIncludeCipherSuites(
                    Stream.concat(CipherSuite.TLS_1_3.stream().map(CipherSuite::name), ciphers.names().stream())
                            .toArray(String[]::new));
        }
    }

    /** The name in a Host header, without port, final dot or brackets. */
    static String nameIn(String hostHeader) {
        String host = Octets.lower(hostHeader);
        int colon = host.lastIndexOf(':');
        int end = colon > host.lastIndexOf(']') ? colon : host.length();
        return host.substring(0, host.startsWith(".", end - 1) ? end - 1 : end)
                .replace("[", "")
                .replace("]", "");
    }

    /** Its handshake begins with the first write. */
    SslConnection over(EndPoint socket, String name, int port, ByteBufferPool buffers, Executor pool) {
        SSLEngine engine = engineFor(name, port);
        engine.setUseClientMode(true);
        SslConnection connection = new SslConnection(buffers, pool, this, socket, engine, true, true);
        // Before TLS 1.3, this is how a back end asks for a certificate for only some of its paths.
        connection.setRenegotiationAllowed(true);
        return connection;
    }

    @Override
    public SSLEngine newSslEngine(String host, int port, Map<String, Object> context) {
        String name = context.get(Destination.CONTEXT_KEY) instanceof Destination destination
                        && destination.getOrigin().getTag() instanceof Peer peer
                ? peer.name()
                : host;
        return engineFor(name, port);
    }

    private SSLEngine engineFor(String name, int port) {
        SSLEngine engine = newSSLEngine(name, port);
        if (!name.isEmpty() && Addresses.parse(name) == null) {
            SSLParameters parameters = engine.getSSLParameters();
            // SNIHostName refuses names that are in use, such as a container's with an underscore.
            parameters.setServerNames(
                    List.of(new SNIServerName(StandardConstants.SNI_HOST_NAME, Octets.toBytes(name)) {}));
            engine.setSSLParameters(parameters);
        }
        return engine;
    }

    @Override
    protected void checkConfiguration() {
        // Jetty would warn of choices that the SSLProxy directives have made on purpose.
    }

    private static KeyManagerFactory keys(TlsPolicy policy) throws GeneralSecurityException, IOException {
        char[] noPassword = new char[0];
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        for (TlsPolicy.Identity identity : policy.identities()) {
            store.setKeyEntry(
                    "client" + store.size(),
                    identity.key(),
                    noPassword,
                    identity.chain().toArray(Certificate[]::new));
        }
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, noPassword);
        return keys;
    }
}
