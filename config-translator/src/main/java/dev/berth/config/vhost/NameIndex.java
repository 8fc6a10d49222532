package dev.berth.config.vhost;

import dev.berth.config.text.Glob;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the first site, in file order, that has a name, in time that does not grow with the number of sites. */
final class NameIndex {
    static final int NONE = Integer.MAX_VALUE;

    private record Wildcard(String pattern, int site) {}

    private final Map<String, Integer> exact = new HashMap<>();

    // A wildcard is filed under the whole labels that it ends in, or else starts with, so few are ever tried.
    private final Map<String, List<Wildcard>> wildcards = new HashMap<>();

    private boolean repeats;

    /** Sites must be added in file order. */
    void add(String name, int site) {
        if (Glob.isNamePattern(name)) {
            wildcards.computeIfAbsent(anchor(name), key -> new ArrayList<>(1)).add(new Wildcard(name, site));
        } else {
            repeats |= exact.putIfAbsent(name, site) != null;
        }
    }

    /** False if no host can fit two of the names. */
    boolean mayOverlap() {
        return repeats || !wildcards.isEmpty();
    }

    int find(String host) {
        int first = exact.getOrDefault(host, NONE);
        if (wildcards.isEmpty()) {
            return first;
        }
        first = earlier(first, "", host);
        for (int dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', dot + 1)) {
            first = earlier(first, host.substring(dot), host);
            first = earlier(first, host.substring(0, dot + 1), host);
        }
        return first;
    }

    private int earlier(int first, String anchor, String host) {
        for (Wildcard wildcard : wildcards.getOrDefault(anchor, List.of())) {
            if (wildcard.site() >= first) {
                break;
            }
            if (Glob.matchesName(wildcard.pattern(), host)) {
                return wildcard.site();
            }
        }
        return first;
    }

    private static String anchor(String pattern) {
        String stars = pattern.replace('?', '*');
        int dot = stars.indexOf('.', stars.lastIndexOf('*'));
        String tail = dot < 0 ? "" : stars.substring(dot);
        String head = stars.substring(0, stars.lastIndexOf('.', stars.indexOf('*')) + 1);
        return tail.length() >= head.length() ? tail : head;
    }
}
