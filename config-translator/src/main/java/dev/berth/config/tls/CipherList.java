package dev.berth.config.tls;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Textual;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** The TLS 1.2 suites to offer, in OpenSSL's words: "ECDHE+AESGCM:HIGH:!aNULL". Unknown words stand for no suite. */
public record CipherList(String text) implements Textual {
    public static final CipherList DEFAULT = new CipherList("DEFAULT");

    private static final Pattern SEPARATOR = Pattern.compile("[:,; ]+");
    private static final Set<String> FORWARD_SECRET_LEVELS = Set.of("@SECLEVEL=3", "@SECLEVEL=4", "@SECLEVEL=5");

    public static CipherList parse(String text) {
        CipherList list = new CipherList(text);
        if (list.suites().isEmpty()) {
            throw new InvalidValueException("'" + text + "' leaves no cipher that Berth has; try HIGH:!aNULL");
        }
        return list;
    }

    /** Java's names for the suites, best first. */
    public List<String> names() {
        return suites().stream().map(CipherSuite::name).toList();
    }

    /** Best first. */
    public List<CipherSuite> suites() {
        // A suite that is taken out keeps a place in line, which decides where it lands if it is added again.
        List<CipherSuite> line = new ArrayList<>(CipherSuite.TLS_1_2);
        Set<CipherSuite> chosen = new HashSet<>();
        for (String rule : SEPARATOR.split(text, -1)) {
            if (rule.equals("@STRENGTH")) {
                line.sort(Comparator.comparingInt(suite -> -CipherSuite.keyBits(suite.name())));
            } else if (FORWARD_SECRET_LEVELS.contains(rule)) {
                line.removeIf(suite -> suite.isCalled("kRSA"));
            } else if (!rule.isEmpty()) {
                follow(rule, line, chosen);
            }
        }
        return line.stream().filter(chosen::contains).toList();
    }

    private static void follow(String rule, List<CipherSuite> line, Set<CipherSuite> chosen) {
        char sign = "!-+".indexOf(rule.charAt(0)) < 0 ? ' ' : rule.charAt(0);
        List<String> words = List.of(rule.substring(sign == ' ' ? 0 : 1).split("\\+", -1));
        List<CipherSuite> named = line.stream()
                .filter(suite -> words.stream().allMatch(suite::isCalled) || isSystemProfile(rule))
                .filter(suite -> sign == '!' || chosen.contains(suite) == (sign != ' '))
                .toList();
        line.removeAll(named);
        if (sign == '-') {
            named.forEach(chosen::remove);
            line.addAll(0, named);
        } else if (sign != '!') {
            chosen.addAll(named);
            line.addAll(named);
        }
    }

    /** Red Hat's stock configuration leaves the choice to the system, which for Berth is Java's security policy. */
    private static boolean isSystemProfile(String rule) {
        return rule.equals("PROFILE=SYSTEM");
    }
}
