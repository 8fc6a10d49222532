package dev.berth.it.benchmark;

import dev.berth.it.support.Programs;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One run of wrk, or of h2load for HTTP/2, on the client's core. It fails if any answer was not the right one. */
record Load(double perSecond, double p99Millis) {
    private static final String RANDOM_FILES = """
            local requests = {}
            function init() for n = 1, %d do requests[n] = wrk.format(nil, "/many/" .. (n - 1) .. ".html") end end
            function request() return requests[math.random(#requests)] end
            """.formatted(Workload.MANY);

    private static final String SUMMARY = """
            function done(s, latency)
              print(string.format("answers %d bytes %d micros %d p99 %d failed %d", s.requests, s.bytes, s.duration,
                latency:percentile(99), s.errors.status + s.errors.connect + s.errors.read + s.errors.write))
            end
            """;

    static Load run(Workload workload, Sandbox sandbox, int seconds) throws IOException {
        String url = (workload.isSecure() ? "https" : "http") + "://127.0.0.1:" + sandbox.port() + workload.path;
        return workload == Workload.H2 ? h2load(workload, url, seconds) : wrk(workload, sandbox, url, seconds);
    }

    private static Load wrk(Workload workload, Sandbox sandbox, String url, int seconds) throws IOException {
        Path script = sandbox.write("wrk.lua", SUMMARY + (workload == Workload.RANDOM ? RANDOM_FILES : ""));
        String header = workload == Workload.HANDSHAKES ? "Connection: close" : "Accept: */*";
        String said = onClientCore(
                "wrk",
                "-t1",
                "-c64",
                "-d" + seconds + "s",
                "--timeout",
                "30s",
                "-s",
                script.toString(),
                "-H",
                "Host: " + workload.host(),
                "-H",
                header,
                url);
        double answers = number(said, "answers (\\d+)");
        // wrk counts a redirect as a success; the size of the answers tells it apart.
        require(
                number(said, "failed (\\d+)") == 0 && number(said, "bytes (\\d+)") >= answers * workload.bodyBytes(),
                said);
        return new Load(answers / number(said, "micros (\\d+)") * 1e6, number(said, "p99 (\\d+)") / 1000);
    }

    private static Load h2load(Workload workload, String url, int seconds) throws IOException {
        String said = onClientCore(
                "h2load", "-c8", "-m8", "-n" + seconds * 20_000, "-H", ":authority: " + workload.host(), url);
        require(
                said.contains("protocol: h2") && said.contains(" 0 failed") && said.contains("0 3xx, 0 4xx, 0 5xx"),
                said);
        return new Load(number(said, "([\\d.]+) req/s"), Double.NaN);
    }

    private static String onClientCore(String... command) throws IOException {
        Programs.require(command[0]);
        return Programs.run(Benchmark.pinned(Benchmark.CLIENT_CORE, new ProcessBuilder(command)))
                .expect(0)
                .out();
    }

    private static double number(String text, String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        require(found.find(), text);
        return Double.parseDouble(found.group(1));
    }

    private static void require(boolean condition, String said) {
        if (!condition) {
            throw new IllegalStateException("not every answer was a whole 200:\n" + said);
        }
    }
}
