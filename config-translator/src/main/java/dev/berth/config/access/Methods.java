package dev.berth.config.access;

import dev.berth.config.model.Setting;
import dev.berth.config.syntax.Words;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.List;

/** Some request methods, or all but some: "GET POST", "not GET". HEAD counts as GET, as in httpd. */
public record Methods(boolean except, List<String> names) implements Textual {
    static final Methods ALL = new Methods(true, List.of());

    private static final String NOT = "not";
    private static final List<String> KNOWN = Words.split("""
            GET HEAD PUT POST DELETE CONNECT OPTIONS TRACE PATCH PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK
            VERSION-CONTROL CHECKOUT UNCHECKOUT CHECKIN UPDATE LABEL REPORT MKWORKSPACE MKACTIVITY BASELINE-CONTROL
            MERGE""");

    public Methods {
        for (String name : names) {
            if (name.equals(NOT) || !name.matches("[!#-&(-\\[\\]-~]+")) {
                throw new InvalidValueException("'" + name + "' is not a method's name");
            }
        }
        names = names.stream().map(Methods::canonical).distinct().toList();
    }

    public static Methods parse(String text) {
        List<String> words = Words.split(text);
        boolean except = words.indexOf(NOT) == 0;
        return new Methods(except, words.subList(except ? 1 : 0, words.size()));
    }

    public static boolean isKnown(String method) {
        return KNOWN.contains(method);
    }

    /** For the directives that take only the methods that httpd knows. */
    static Methods known(List<String> names) {
        for (String name : names) {
            if (!isKnown(name)) {
                throw new InvalidValueException(
                        "'" + name + "' is no method that httpd knows" + Nearest.hint(Octets.upper(name), KNOWN));
            }
        }
        return new Methods(false, names);
    }

    private static String canonical(String method) {
        return method.equals("HEAD") ? "GET" : method;
    }

    public boolean contains(String method) {
        return names.contains(canonical(method)) != except;
    }

    boolean isEmpty() {
        return !except && names.isEmpty();
    }

    /** Those of these that are also among the others. */
    Methods and(Methods others) {
        if (!except) {
            return new Methods(false, names.stream().filter(others::contains).toList());
        }
        return others.except ? new Methods(true, Setting.concat(names, others.names)) : others.and(this);
    }

    @Override
    public String text() {
        return String.join(" ", except ? Setting.concat(List.of(NOT), names) : names);
    }
}
