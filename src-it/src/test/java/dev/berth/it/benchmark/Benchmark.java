package dev.berth.it.benchmark;

import dev.berth.it.support.Child;
import dev.berth.it.support.Ports;
import dev.berth.it.support.Programs;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Measures Berth beside its peers and prints a Markdown table. Arguments name the workloads; none means all. */
public final class Benchmark {
    static final int SERVER_CORE = 0;
    static final int CLIENT_CORE = 1;

    private static final int SECONDS = Integer.getInteger("seconds", 3);
    private static final int JAVA_WARM_UP_SECONDS = Integer.getInteger("warmUp", 25);
    private static final String ONLY = System.getProperty("only", "");

    private record Result(Load load, double startSeconds, long memoryMegabytes) {}

    private Benchmark() {}

    public static void main(String[] arguments) throws Exception {
        List<Workload> workloads = arguments.length == 0
                ? List.of(Workload.values())
                : Stream.of(arguments)
                        .map(name -> Workload.valueOf(name.toUpperCase(Locale.ROOT)))
                        .toList();
        System.out.println("| Work | Server | Requests/s | Berth's ratio | p99, ms | First answer, s | PSS, MB |");
        System.out.println("|---|---|--:|--:|--:|--:|--:|");
        for (Workload workload : workloads) {
            double berth = Double.NaN;
            for (Contender contender : Contender.of(workload)) {
                if (!ONLY.isEmpty()
                        && !List.of(ONLY.toUpperCase(Locale.ROOT).split(",")).contains(contender.name())) {
                    continue;
                }
                Result result = measure(workload, contender);
                double rate = result.load().perSecond();
                boolean own = contender == Contender.BERTH;
                berth = own ? rate : berth;
                System.out.println(String.format(
                                Locale.ROOT,
                                "| %s | %s | %,.0f | %.2f | %.1f | %.2f | %d |",
                                own ? workload.title : "",
                                contender.title,
                                rate,
                                own ? Double.NaN : berth / rate,
                                result.load().p99Millis(),
                                result.startSeconds(),
                                result.memoryMegabytes())
                        .replace("NaN", ""));
            }
        }
    }

    static ProcessBuilder pinned(int core, ProcessBuilder command) {
        command.command().addAll(0, List.of(Programs.require("taskset").toString(), "-c", Integer.toString(core)));
        return command;
    }

    private static Result measure(Workload workload, Contender contender) throws Exception {
        Deque<Child> servers = new ArrayDeque<>();
        try (Sandbox sandbox = new Sandbox()) {
            workload.writeFiles(sandbox);
            List<ProcessBuilder> commands = contender.commands(workload, sandbox);
            try (Child unused = workload == Workload.PROXY ? startBackEnd(sandbox) : null) {
                long began = System.nanoTime();
                for (ProcessBuilder command : commands) {
                    servers.push(Child.start(pinned(SERVER_CORE, command)));
                    // httpd gives up on a back end for a minute if it is not there at the first try.
                    if (servers.size() < commands.size()) {
                        servers.getFirst().awaitOutput("Server startup");
                    }
                }
                servers.getFirst().await("a first answer", () -> answers(workload, sandbox));
                double startSeconds = (System.nanoTime() - began) / 1e9;
                Load.run(workload, sandbox, contender.isJava() ? JAVA_WARM_UP_SECONDS : 1);
                List<Load> runs = new ArrayList<>();
                for (int run = 0; run < 3; run++) {
                    runs.add(Load.run(workload, sandbox, SECONDS));
                }
                runs.sort(Comparator.comparingDouble(Load::perSecond));
                return new Result(runs.get(1), startSeconds, memoryKilobytes(servers) / 1024);
            } finally {
                for (Child server : servers) {
                    server.close();
                }
            }
        }
    }

    private static Child startBackEnd(Sandbox sandbox) throws IOException {
        return Child.start(pinned(CLIENT_CORE, Contender.backEnd(sandbox)))
                .await("the back end", () -> Ports.isListening(Ports.local(sandbox.port(2))));
    }

    private static boolean answers(Workload workload, Sandbox sandbox) {
        try (RawHttp plain = RawHttp.open(sandbox.port());
                RawHttp http = workload.isSecure() ? plain.tls(workload.host()) : plain) {
            RawReply reply = http.ask(RawHttp.request("GET", workload.host(), workload.path));
            return reply.status() == 200 && reply.body().length >= workload.bodyBytes();
        } catch (IOException notYet) {
            return false;
        }
    }

    /** The proportional set size of the servers and all their children. */
    private static long memoryKilobytes(Collection<Child> servers) throws IOException {
        long total = 0;
        for (Child server : servers) {
            for (ProcessHandle process : Stream.concat(
                            Stream.of(server.process().toHandle()),
                            server.process().descendants())
                    .toList()) {
                total += Files.readAllLines(Path.of("/proc/" + process.pid() + "/smaps_rollup")).stream()
                        .filter(line -> line.startsWith("Pss:"))
                        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                        .sum();
            }
        }
        return total;
    }
}
