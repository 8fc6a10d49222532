package dev.berth.it.benchmark;

import dev.berth.it.support.Child;
import dev.berth.it.support.Ports;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** One contender on one workload: its folder, its processes, and what has been measured of them. */
final class Trial implements AutoCloseable {
    final Contender contender;

    private final Workload workload;
    private final Sandbox sandbox = new Sandbox();
    private final Deque<Child> servers = new ArrayDeque<>();
    private final List<Double> starts = new ArrayList<>();
    private final List<Load> warmUps = new ArrayList<>();
    private final List<Load> runs = new ArrayList<>();
    private List<ProcessBuilder> commands = List.of();
    private Child backEnd;
    private long memoryKilobytes;

    Trial(Workload workload, Contender contender) throws IOException {
        this.workload = workload;
        this.contender = contender;
    }

    void prepare() throws IOException {
        Files.createDirectories(sandbox.path("www"));
        workload.content().write(sandbox);
        sandbox.certificate("site", workload.traffic().host(), false);
        commands = contender.commands(workload, sandbox).stream()
                .map(command -> Benchmark.pinned(contender.cores(), command))
                .toList();
        if (workload.hasHttpBackEnd()) {
            backEnd = Child.start(Benchmark.pinned(Benchmark.CLIENT_CORE, Contender.backEnd(sandbox)));
            backEnd.await("the back end", () -> Ports.isListening(Ports.local(sandbox.port(2))));
        } else if (workload.hasAjpBackEnd()) {
            backEnd = Child.start(Benchmark.pinned(Benchmark.CLIENT_CORE, Contender.ajpTomcat("127.0.0.2", sandbox)));
            backEnd.awaitOutput("Server startup");
        }
    }

    /** Starts it, and times its first answer. */
    void start() throws IOException {
        long began = System.nanoTime();
        for (ProcessBuilder command : commands) {
            servers.push(Child.start(command));
            // httpd gives up on a back end for a minute if it is not there at the first try.
            if (servers.size() < commands.size()) {
                servers.getFirst().awaitOutput("Server startup");
            }
        }
        servers.getFirst().await("a first answer", this::answers);
        starts.add((System.nanoTime() - began) / 1e9);
    }

    void stop() throws IOException {
        while (!servers.isEmpty()) {
            servers.pop().close();
        }
    }

    /** In stretches of ten seconds, whose rates show what users meet after a restart. */
    void warmUp(int seconds) throws IOException {
        EverydayWorkloads.signUsersIn(workload, sandbox);
        for (int left = seconds; left > 0; left -= 10) {
            warmUps.add(Load.run(workload.traffic(), sandbox, Math.min(left, 10)));
        }
    }

    /** The first two stretches; nothing for a server that needs no warming up. */
    String warmUpRates() {
        return warmUps.size() < 2
                ? ""
                : String.format(
                        Locale.ROOT,
                        "%,.0f; %,.0f",
                        warmUps.get(0).perSecond(),
                        warmUps.get(1).perSecond());
    }

    void measure(int seconds) throws IOException {
        runs.add(Load.run(workload.traffic(), sandbox, seconds));
        memoryKilobytes = 0;
        for (Child server : servers) {
            Process process = server.process();
            for (ProcessHandle each : Stream.concat(Stream.of(process.toHandle()), process.descendants())
                    .toList()) {
                memoryKilobytes += proportionalKilobytes(each);
            }
        }
    }

    Load medianLoad() {
        return median(runs, Comparator.comparingDouble(Load::perSecond));
    }

    double medianStartSeconds() {
        return median(starts, Comparator.naturalOrder());
    }

    /** Of the servers and all their children, just after the last run. */
    long memoryMegabytes() {
        return memoryKilobytes / 1024;
    }

    @Override
    public void close() throws IOException {
        stop();
        if (backEnd != null) {
            backEnd.close();
        }
        sandbox.close();
    }

    private boolean answers() {
        Traffic traffic = workload.traffic();
        try (RawHttp plain = RawHttp.open(sandbox.port());
                RawHttp http = traffic.isSecure() ? plain.tls(traffic.host()) : plain) {
            RawReply reply = http.ask(RawHttp.request("GET", traffic.host(), traffic.path()));
            return reply.status() == 200 && reply.body().length >= traffic.leastBytes();
        } catch (IOException notYet) {
            return false;
        }
    }

    private static <T> T median(List<T> values, Comparator<T> order) {
        return values.stream().sorted(order).toList().get(values.size() / 2);
    }

    private static long proportionalKilobytes(ProcessHandle process) {
        try {
            return Files.readAllLines(Path.of("/proc/" + process.pid() + "/smaps_rollup")).stream()
                    .filter(line -> line.startsWith("Pss:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        } catch (IOException endedMeanwhile) {
            return 0;
        }
    }
}
