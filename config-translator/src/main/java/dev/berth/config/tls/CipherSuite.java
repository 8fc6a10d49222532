package dev.berth.config.tls;

import java.util.List;

/**
 * A cipher suite that Berth can offer.
 *
 * @param id its number in a handshake
 * @param name its standard name, which is Java's too
 */
public record CipherSuite(int id, String name, String openSslName) {
    public static final List<CipherSuite> TLS_1_3 = List.of(
            new CipherSuite(0x1302, "TLS_AES_256_GCM_SHA384", "TLS_AES_256_GCM_SHA384"),
            new CipherSuite(0x1303, "TLS_CHACHA20_POLY1305_SHA256", "TLS_CHACHA20_POLY1305_SHA256"),
            new CipherSuite(0x1301, "TLS_AES_128_GCM_SHA256", "TLS_AES_128_GCM_SHA256"));

    /** In OpenSSL's order of preference. */
    public static final List<CipherSuite> TLS_1_2 = List.of(
            new CipherSuite(0xC02C, "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384", "ECDHE-ECDSA-AES256-GCM-SHA384"),
            new CipherSuite(0xC030, "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384", "ECDHE-RSA-AES256-GCM-SHA384"),
            new CipherSuite(0x009F, "TLS_DHE_RSA_WITH_AES_256_GCM_SHA384", "DHE-RSA-AES256-GCM-SHA384"),
            new CipherSuite(0xCCA9, "TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256", "ECDHE-ECDSA-CHACHA20-POLY1305"),
            new CipherSuite(0xCCA8, "TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256", "ECDHE-RSA-CHACHA20-POLY1305"),
            new CipherSuite(0xCCAA, "TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256", "DHE-RSA-CHACHA20-POLY1305"),
            new CipherSuite(0xC02B, "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256", "ECDHE-ECDSA-AES128-GCM-SHA256"),
            new CipherSuite(0xC02F, "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256", "ECDHE-RSA-AES128-GCM-SHA256"),
            new CipherSuite(0x009E, "TLS_DHE_RSA_WITH_AES_128_GCM_SHA256", "DHE-RSA-AES128-GCM-SHA256"),
            new CipherSuite(0xC024, "TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384", "ECDHE-ECDSA-AES256-SHA384"),
            new CipherSuite(0xC028, "TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384", "ECDHE-RSA-AES256-SHA384"),
            new CipherSuite(0x006B, "TLS_DHE_RSA_WITH_AES_256_CBC_SHA256", "DHE-RSA-AES256-SHA256"),
            new CipherSuite(0xC023, "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256", "ECDHE-ECDSA-AES128-SHA256"),
            new CipherSuite(0xC027, "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256", "ECDHE-RSA-AES128-SHA256"),
            new CipherSuite(0x0067, "TLS_DHE_RSA_WITH_AES_128_CBC_SHA256", "DHE-RSA-AES128-SHA256"),
            new CipherSuite(0xC00A, "TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA", "ECDHE-ECDSA-AES256-SHA"),
            new CipherSuite(0xC014, "TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA", "ECDHE-RSA-AES256-SHA"),
            new CipherSuite(0x0039, "TLS_DHE_RSA_WITH_AES_256_CBC_SHA", "DHE-RSA-AES256-SHA"),
            new CipherSuite(0xC009, "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA", "ECDHE-ECDSA-AES128-SHA"),
            new CipherSuite(0xC013, "TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA", "ECDHE-RSA-AES128-SHA"),
            new CipherSuite(0x0033, "TLS_DHE_RSA_WITH_AES_128_CBC_SHA", "DHE-RSA-AES128-SHA"),
            new CipherSuite(0x009D, "TLS_RSA_WITH_AES_256_GCM_SHA384", "AES256-GCM-SHA384"),
            new CipherSuite(0x009C, "TLS_RSA_WITH_AES_128_GCM_SHA256", "AES128-GCM-SHA256"),
            new CipherSuite(0x003D, "TLS_RSA_WITH_AES_256_CBC_SHA256", "AES256-SHA256"),
            new CipherSuite(0x003C, "TLS_RSA_WITH_AES_128_CBC_SHA256", "AES128-SHA256"),
            new CipherSuite(0x0035, "TLS_RSA_WITH_AES_256_CBC_SHA", "AES256-SHA"),
            new CipherSuite(0x002F, "TLS_RSA_WITH_AES_128_CBC_SHA", "AES128-SHA"));

    /** OpenSSL's name for a suite that Java names; Java's own if the suite is unknown. */
    public static String inOpenSslWords(String name) {
        return TLS_1_2.stream()
                .filter(suite -> suite.name.equals(name))
                .map(CipherSuite::openSslName)
                .findFirst()
                .orElse(name);
    }

    /** The size of the key, from either name of a suite. */
    public static int keyBits(String name) {
        return name.contains("128") ? 128 : 256;
    }

    /** Whether this TLS 1.2 suite needs an RSA key, and not an elliptic one. */
    public boolean needsRsa() {
        return !name.contains("_ECDSA_");
    }

    /** Whether one of OpenSSL's words, such as ECDHE or AESGCM, takes in this TLS 1.2 suite. */
    boolean isCalled(String word) {
        boolean tls10 = name.endsWith("_SHA");
        boolean elliptic = name.startsWith("TLS_ECDHE_");
        return switch (word) {
            case "ALL", "DEFAULT", "HIGH" -> true;
            case "kRSA", "RSA" -> name.startsWith("TLS_RSA_");
            case "aRSA" -> needsRsa();
            case "aECDSA", "ECDSA" -> !needsRsa();
            case "kECDHE", "kEECDH", "ECDHE", "EECDH", "ECDH" -> elliptic;
            case "kDHE", "kEDH", "DHE", "EDH", "DH" -> name.startsWith("TLS_DHE_");
            case "AES" -> name.contains("_AES_");
            case "AES128" -> name.contains("_AES_128_");
            case "AES256" -> name.contains("_AES_256_");
            case "AESGCM" -> name.contains("_GCM_");
            case "CHACHA20" -> name.contains("_CHACHA20_");
            case "CBC" -> name.contains("_CBC_");
            case "SHA", "SHA1" -> tls10;
            case "SHA256", "SHA384" -> name.endsWith("_CBC_" + word);
            case "SSLv3" -> tls10 && !elliptic;
            case "TLSv1", "TLSv1.0" -> tls10 && elliptic;
            case "TLSv1.2" -> !tls10;
            case "FIPS" -> !name.contains("_CHACHA20_");
            default -> word.equals(openSslName) || word.equals(name);
        };
    }
}
