package dev.berth.it.webapp;

import dev.berth.it.support.Child;
import dev.berth.it.support.Programs;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks into a running Berth with the JDK's jcmd. */
final class Jvm {
    private Jvm() {}

    static String ask(Child berth, String command) throws IOException {
        String jcmd =
                Programs.require(System.getProperty("java.home") + "/bin/jcmd").toString();
        return Programs.run(jcmd, Long.toString(berth.process().pid()), command)
                .expect(0)
                .out();
    }

    /** How many objects of a class survive a full collection. */
    static int liveInstances(Child berth, String className) throws IOException {
        Matcher row = Pattern.compile("(?m)^\\s*\\d+:\\s+(\\d+)\\s+\\d+\\s+" + Pattern.quote(className) + "$")
                .matcher(ask(berth, "GC.class_histogram"));
        return row.find() ? Integer.parseInt(row.group(1)) : 0;
    }
}
