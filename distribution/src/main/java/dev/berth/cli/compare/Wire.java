package dev.berth.cli.compare;

import dev.berth.config.text.Octets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.StandardConstants;
import org.apache.commons.codec.digest.DigestUtils;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** Sends a probe exactly as it is, on a connection of its own. No HTTP client would leave out Host. */
final class Wire {
    private static final int PATIENCE_MILLIS = 15_000;

    private Wire() {}

    /** The address that a server sees this machine connect from. */
    static InetAddress clientAddress(InetSocketAddress server) throws IOException {
        try (Socket socket = new Socket()) {
            socket.connect(server, PATIENCE_MILLIS);
            return socket.getLocalAddress();
        }
    }

    static Answer ask(InetSocketAddress server, Probe probe) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
        try (Socket plain = new Socket()) {
            plain.connect(server, PATIENCE_MILLIS);
            plain.setSoTimeout(PATIENCE_MILLIS);
            plain.setTcpNoDelay(true);
            Socket socket = probe.secure() ? secured(plain, probe.serverName()) : plain;
            String certificate = socket instanceof SSLSocket tls ? certificateOf(tls) : null;
            socket.getOutputStream().write(probe.bytes());
            return new AnswerReader(probe.method().equals("HEAD")).read(socket.getInputStream(), deadline, certificate);
        } catch (SocketTimeoutException slow) {
            return Answer.none("none within " + PATIENCE_MILLIS / 1000 + " seconds");
        } catch (SSLException | GeneralSecurityException refused) {
            return Answer.none("the TLS handshake failed");
        } catch (ProtocolException garbled) {
            return Answer.none("it is not HTTP");
        } catch (IOException broken) {
            return Answer.none("the connection was refused or broken");
        }
    }

    /** Any certificate will do: nothing secret is sent, and the certificate is among the things compared. */
    private static SSLSocket secured(Socket plain, @Nullable String name) throws IOException, GeneralSecurityException {
        // A new context each time, or a resumed session would show an earlier site's certificate.
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, SslContextFactory.TRUST_ALL_CERTS, null);
        SSLSocket socket = (SSLSocket) context.getSocketFactory()
                .createSocket(plain, plain.getInetAddress().getHostAddress(), plain.getPort(), true);
        if (name != null) {
            SSLParameters parameters = socket.getSSLParameters();
            // Not SNIHostName, which refuses the underscores that some sites have.
            parameters.setServerNames(
                    List.of(new SNIServerName(StandardConstants.SNI_HOST_NAME, Octets.toBytes(name)) {}));
            socket.setSSLParameters(parameters);
        }
        socket.startHandshake();
        return socket;
    }

    private static String certificateOf(SSLSocket socket) throws IOException, GeneralSecurityException {
        X509Certificate shown = (X509Certificate) socket.getSession().getPeerCertificates()[0];
        return Octets.fromText(shown.getSubjectX500Principal().getName()) + ", SHA-256 "
                + DigestUtils.sha256Hex(shown.getEncoded()).substring(0, 16);
    }
}
