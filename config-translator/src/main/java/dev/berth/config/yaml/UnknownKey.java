package dev.berth.config.yaml;

import dev.berth.config.text.Nearest;
import java.util.List;

/** The message for a key that its place does not have. */
final class UnknownKey {
    private UnknownKey() {}

    static String explain(String key, List<String> valid) {
        if (valid.contains(key)) {
            return "write a key with a dot as one key inside the other: " + key.replace(".", ": {") + ": ...}";
        }
        for (String name : valid) {
            if (name.endsWith("." + key)) {
                return "unknown key here; it belongs under " + name.substring(0, name.lastIndexOf('.'));
            }
        }
        String home = home(key);
        if (!home.isEmpty()) {
            return "not valid here, but " + home;
        }
        return "unknown key"
                + Nearest.of(key, valid)
                        .map(nearest -> "; the nearest valid key is " + nearest)
                        .orElse("");
    }

    private static String home(String key) {
        if (Keys.SITE.has(key)) {
            return "in a site or at the top level";
        }
        if (Keys.MAIN.has(key)) {
            return "at the top level";
        }
        return Keys.SECTION.has(key) ? "in a section, such as an entry of directories or locations" : "";
    }
}
