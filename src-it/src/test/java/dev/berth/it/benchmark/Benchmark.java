package dev.berth.it.benchmark;

import dev.berth.it.support.Distribution;
import dev.berth.it.support.Programs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Measures Berth beside its peers and prints a Markdown table. Arguments name the workloads; none means all.
 * -Dbaseline=LAUNCHER and -DbothCores=true each add another Berth to each row, and -Dpeers=false leaves the others out.
 */
public final class Benchmark {
    static final String SERVER_CORE = "0";
    static final String CLIENT_CORE = "1";

    private static final int ROUNDS = Integer.getInteger("rounds", 7);
    private static final int SECONDS = Integer.getInteger("seconds", 3);
    private static final int JAVA_WARM_UP_SECONDS = Integer.getInteger("warmUp", 25);
    private static final int STARTS = Integer.getInteger("starts", 3);

    private Benchmark() {}

    public static void main(String[] arguments) throws IOException {
        Map<String, Workload> known = new LinkedHashMap<>();
        Stream.of(EverydayWorkloads.ALL, NarrowWorkloads.ALL)
                .flatMap(List::stream)
                .forEach(workload -> known.put(workload.name(), workload));
        List<Workload> workloads = (arguments.length == 0 ? known.keySet().stream() : Stream.of(arguments))
                .map(name -> Objects.requireNonNull(known.get(name), () -> name + " is none of " + known.keySet()))
                .toList();
        // Like any first command, this makes the class-data archive.
        Distribution.run("--version").expect(0);
        System.out.println(
                "| Work | Server | Requests/s | Berth's ratio | p99, ms | First 10 s; next 10 s | First answer, s | PSS, MB |");
        System.out.println("|---|---|--:|--:|--:|--:|--:|--:|");
        for (Workload workload : workloads) {
            List<Trial> trials = new ArrayList<>();
            try {
                for (Contender contender : contenders(workload)) {
                    trials.add(new Trial(workload, contender));
                }
                measure(trials);
                trials.forEach(trial -> print(workload, trial, trials.get(0)));
            } finally {
                for (Trial trial : trials) {
                    trial.close();
                }
            }
        }
    }

    private static List<Contender> contenders(Workload workload) {
        boolean peers = Boolean.parseBoolean(System.getProperty("peers", "true"));
        List<Contender> all = new ArrayList<>(peers ? workload.contenders() : List.of(Contender.BERTH));
        if (System.getProperty("baseline") != null) {
            all.add(1, Contender.BASELINE);
        }
        if (Boolean.getBoolean("bothCores")) {
            all.add(1, Contender.ON_BOTH_CORES);
        }
        return all;
    }

    static ProcessBuilder pinned(String cores, ProcessBuilder command) {
        command.command().addAll(0, List.of(Programs.require("taskset").toString(), "-c", cores));
        return command;
    }

    /** The contenders take turns, so that a machine whose speed drifts is as slow for one as for another. */
    private static void measure(List<Trial> trials) throws IOException {
        for (Trial trial : trials) {
            trial.prepare();
        }
        for (int round = 1; round < STARTS; round++) {
            for (Trial trial : trials) {
                trial.start();
                trial.stop();
            }
        }
        for (Trial trial : trials) {
            trial.start();
            trial.warmUp(trial.contender.isJava() ? JAVA_WARM_UP_SECONDS : 1);
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (Trial trial : trials) {
                trial.measure(SECONDS);
            }
        }
    }

    private static void print(Workload workload, Trial trial, Trial berth) {
        boolean own = trial.equals(berth);
        Load load = trial.medianLoad();
        String row = String.format(
                Locale.ROOT,
                "| %s | %s | %,.0f | %.2f | %.1f | %s | %.2f | %d |",
                own ? workload.title() : "",
                trial.contender.title,
                load.perSecond(),
                own ? Double.NaN : berth.medianLoad().perSecond() / load.perSecond(),
                load.p99Millis(),
                trial.warmUpRates(),
                trial.medianStartSeconds(),
                trial.memoryMegabytes());
        System.out.println(row.replace("NaN", ""));
    }
}
