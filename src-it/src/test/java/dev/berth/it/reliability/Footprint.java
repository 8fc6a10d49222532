package dev.berth.it.reliability;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.berth.it.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What another JVM on this machine holds. */
record Footprint(long threads, long openFiles, long liveBytes) {
    private static final Pattern TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

    /** Collects the garbage first. Needs Linux's /proc. */
    static Footprint of(Process process) throws IOException {
        Path jcmd = Programs.require(System.getProperty("java.home") + "/bin/jcmd");
        Path proc = Programs.requireFile("/proc/self").resolveSibling(Long.toString(process.pid()));
        String histogram = Programs.run(jcmd.toString(), Long.toString(process.pid()), "GC.class_histogram")
                .expect(0)
                .out();
        Matcher total = TOTAL.matcher(histogram);
        assertTrue(total.find(), histogram);
        return new Footprint(
                entries(proc.resolve("task")), entries(proc.resolve("fd")), Long.parseLong(total.group(1)));
    }

    private static long entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.count();
        }
    }
}
