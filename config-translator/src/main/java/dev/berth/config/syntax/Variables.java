package dev.berth.config.syntax;

import dev.berth.config.directive.Finding;
import dev.berth.config.model.Position;
import dev.berth.config.text.Octets;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The names that Define and -D give, and the values behind ${NAME}. */
public final class Variables {
    private static final String LOG_FOLDER = "APACHE_LOG_DIR";

    private final Map<String, String> defined = new LinkedHashMap<>();
    // IfDefine minds letter case, but ${NAME} does not.
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> environment;
    private final String logFolder;

    /** Takes the environment as byte strings, and the folder that an unset APACHE_LOG_DIR stands for. */
    public Variables(Map<String, String> environment, String logFolder) {
        this.environment = environment;
        this.logFolder = logFolder;
    }

    /** An empty value defines the name for IfDefine alone. */
    public void define(String name, String value) {
        if (value.isEmpty()) {
            defined.putIfAbsent(name, "");
        } else {
            defined.put(name, value);
            values.put(Octets.lower(name), value);
        }
    }

    void undefine(String name) {
        defined.remove(name);
        values.remove(Octets.lower(name));
    }

    boolean isDefined(String name) {
        return defined.containsKey(name);
    }

    public Map<String, String> defined() {
        return Collections.unmodifiableMap(defined);
    }

    /** Fills in each ${NAME} once. One without a value stays as written. */
    String fill(SourceLine line, Consumer<Finding> remarks) {
        String text = line.text();
        int start = text.indexOf("${");
        if (start < 0) {
            return text;
        }
        StringBuilder filled = new StringBuilder();
        int done = 0;
        for (; start >= 0; start = text.indexOf("${", done)) {
            int end = text.indexOf('}', start);
            if (end < 0) {
                break;
            }
            filled.append(text, done, start).append(value(text.substring(start + 2, end), line.position(), remarks));
            Limit.LINE_LENGTH.check(filled.length(), line.position());
            done = end + 1;
        }
        return filled.append(text, done, text.length()).toString();
    }

    private String value(String name, Position position, Consumer<Finding> remarks) {
        String value = values.getOrDefault(Octets.lower(name), environment.get(name));
        if (value != null) {
            return value;
        }
        if (name.equals(LOG_FOLDER)) {
            remarks.accept(new Finding(
                    Finding.Severity.NOTICE, position, LOG_FOLDER + " is not set, so it stands for " + logFolder));
            return logFolder;
        }
        // With a colon it is a look-up in a RewriteMap.
        if (name.indexOf(':') < 0) {
            remarks.accept(new Finding(
                    Finding.Severity.WARNING,
                    position,
                    "${" + name + "} has no value and stays as written; Define it or set it in the environment"));
        }
        return "${" + name + "}";
    }
}
