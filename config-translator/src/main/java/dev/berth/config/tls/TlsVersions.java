package dev.berth.config.tls;

import dev.berth.config.model.Setting;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The versions of TLS to speak, in SSLProtocol's words. Those before 1.2 may be named, but are never spoken. */
public record TlsVersions(boolean tls12, boolean tls13) implements Textual {
    public static final TlsVersions ALL = new TlsVersions(true, true);

    private static final Set<String> KNOWN = Set.of("sslv3", "tlsv1", "tlsv1.1", "tlsv1.2", "tlsv1.3");

    public static TlsVersions parse(String text) {
        Set<String> chosen = new HashSet<>();
        for (String word : text.trim().split("\\s+", -1)) {
            boolean signed = word.startsWith("+") || word.startsWith("-");
            String name = Octets.lower(signed ? word.substring(1) : word);
            if (!KNOWN.contains(name) && !name.equals("all") && !word.equalsIgnoreCase("-SSLv2")) {
                throw new InvalidValueException("'" + word + "' names no protocol; use all, TLSv1.2 or TLSv1.3");
            }
            Set<String> named = name.equals("all") ? KNOWN : Set.of(name);
            if (!signed) {
                chosen.clear();
            }
            if (word.startsWith("-")) {
                chosen.removeAll(named);
            } else {
                chosen.addAll(named);
            }
        }
        return new TlsVersions(chosen.contains("tlsv1.2"), chosen.contains("tlsv1.3"));
    }

    /** Java's names for them. */
    public List<String> names() {
        return Setting.concat(tls12 ? List.of("TLSv1.2") : List.of(), tls13 ? List.of("TLSv1.3") : List.of());
    }

    @Override
    public String text() {
        return tls12 && tls13 ? "all" : tls12 ? "TLSv1.2" : tls13 ? "TLSv1.3" : "-all";
    }
}
