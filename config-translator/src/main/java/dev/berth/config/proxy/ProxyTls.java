package dev.berth.config.proxy;

import static dev.berth.config.directive.Row.MANY;
import static dev.berth.config.directive.Row.directive;

import dev.berth.config.directive.Line;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Setting.Level;
import dev.berth.config.model.Settings;
import dev.berth.config.tls.CipherList;
import dev.berth.config.tls.TlsVersions;
import java.util.List;
import java.util.Map;

/** SSLProxy*: how TLS is spoken to back ends, and which of them are believed. */
public final class ProxyTls {
    public static final Setting<Boolean> ENGINE =
            flag("engine", "Whether https and wss back ends may be used.").orElse(false);
    public static final Setting<Boolean> VERIFY = flag(
                    "verify", "Whether a back end's certificate must come from a trusted CA.")
            .orElse(false);
    public static final Setting<Integer> DEPTH = Setting.of(
                    "proxy.tls.verifyDepth", Level.ANYWHERE, Integer.class, "The most CAs above its certificate.")
            .orElse(1);
    public static final Setting<Boolean> CHECK_NAME = flag("checkName", "Whether the certificate must name the host.");
    public static final Setting<Boolean> CHECK_CN = flag("checkCommonName", "An older name for checkName.");
    public static final Setting<Boolean> CHECK_EXPIRY =
            flag("checkExpiry", "Whether the certificate must be valid today.").orElse(true);
    public static final Setting<String> CA_FILE = path("caFile", "A PEM file of the trusted CAs.");
    public static final Setting<String> CA_FOLDER = path("caFolder", "A folder of such files.");
    public static final Setting<String> CLIENT_FILE = path("clientFile", "A certificate and key to show to back ends.");
    public static final Setting<String> CLIENT_FOLDER = path("clientFolder", "A folder of such files.");
    public static final Setting<String> CLIENT_CHAIN = path("clientChain", "The CAs above those certificates.");
    public static final Setting<TlsVersions> VERSIONS = Setting.of(
                    "proxy.tls.protocols", Level.ANYWHERE, TlsVersions.class, "The versions of TLS to offer.")
            .orElse(TlsVersions.ALL);
    public static final Setting<CipherList> CIPHERS = Setting.of(
            "proxy.tls.ciphers", Level.ANYWHERE, CipherList.class, "The TLS 1.2 ciphers to offer, in OpenSSL's words.");

    static final List<Setting<?>> SETTINGS = List.of(
            ENGINE,
            VERIFY,
            DEPTH,
            CHECK_NAME,
            CHECK_CN,
            CHECK_EXPIRY,
            CA_FILE,
            CA_FOLDER,
            CLIENT_FILE,
            CLIENT_FOLDER,
            CLIENT_CHAIN,
            VERSIONS,
            CIPHERS);

    private static final String NO_REVOCATION = "back ends' certificates are not looked up in revocation lists";

    private ProxyTls() {}

    /** Whether the name is checked: if either directive says On, or neither is given. */
    public static boolean checksName(Settings settings) {
        Boolean name = settings.find(CHECK_NAME);
        Boolean common = settings.find(CHECK_CN);
        return (name == null && common == null) || Boolean.TRUE.equals(name) || Boolean.TRUE.equals(common);
    }

    static List<Row> rows() {
        Map<String, Boolean> verify = Map.of("none", false, "optional_no_ca", false, "optional", true, "require", true);
        return List.of(
                Row.flag("SSLProxyEngine", ENGINE),
                directive("SSLProxyVerify", 1, 1, "none|require", line -> line.set(VERIFY, line.choice(0, verify))),
                directive(
                        "SSLProxyVerifyDepth", 1, 1, "NUMBER", line -> line.set(DEPTH, (int) line.number(0, 0, 1000))),
                Row.flag("SSLProxyCheckPeerName", CHECK_NAME),
                Row.flag("SSLProxyCheckPeerCN", CHECK_CN),
                Row.flag("SSLProxyCheckPeerExpire", CHECK_EXPIRY),
                Row.path("SSLProxyCACertificateFile", CA_FILE),
                Row.path("SSLProxyCACertificatePath", CA_FOLDER),
                Row.path("SSLProxyMachineCertificateFile", CLIENT_FILE),
                Row.path("SSLProxyMachineCertificatePath", CLIENT_FOLDER),
                Row.path("SSLProxyMachineCertificateChainFile", CLIENT_CHAIN),
                directive("SSLProxyProtocol", 1, MANY, "[+|-]PROTOCOL ...", ProxyTls::versions),
                directive("SSLProxyCipherSuite", 1, 2, "[PROTOCOL] CIPHERS", ProxyTls::ciphers),
                directive("SSLProxyCARevocationCheck", 1, MANY, "none|leaf|chain", ProxyTls::revocation)
                        .usually(Verdict.BLOCKED, "Unless none: " + NO_REVOCATION + "."),
                Row.unsupported("SSLProxyCARevocationFile", NO_REVOCATION),
                Row.unsupported("SSLProxyCARevocationPath", NO_REVOCATION));
    }

    private static void versions(Line line) {
        TlsVersions versions = TlsVersions.parse(String.join(" ", line.args()));
        if (versions.names().isEmpty()) {
            line.unsupported("versions before TLS 1.2 are not spoken; 1.2 and 1.3 are offered instead");
        } else {
            line.set(VERSIONS, versions);
        }
    }

    private static void ciphers(Line line) {
        if (line.count() == 2 && line.arg(0).equalsIgnoreCase("TLSv1.3")) {
            line.unsupported("back ends are offered every TLS 1.3 cipher");
            return;
        }
        CipherList ciphers = CipherList.parse(line.arg(line.count() - 1));
        if (ciphers.names().isEmpty()) {
            line.unsupported("none of these ciphers is available; the usual ones are offered instead");
        } else {
            line.set(CIPHERS, ciphers);
        }
    }

    private static void revocation(Line line) {
        if (line.choice(0, Map.of("none", false, "leaf", true, "chain", true))) {
            line.block(NO_REVOCATION);
        }
    }

    private static Setting<Boolean> flag(String key, String description) {
        return Setting.of("proxy.tls." + key, Level.ANYWHERE, Boolean.class, description);
    }

    private static Setting<String> path(String key, String description) {
        return Setting.of("proxy.tls." + key, Level.ANYWHERE, String.class, description);
    }
}
