package dev.berth.it.benchmark;

import dev.berth.it.support.Apache;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Programs;
import dev.berth.it.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A server under test, and the commands that start it on a workload. */
enum Contender {
    BERTH("Berth"),
    /** The one whose launcher -Dbaseline names, to see what a change has done. */
    BASELINE("baseline Berth"),
    /** With -DbothCores: it has the client's core too, which is as much as two cores can show of growth. */
    ON_BOTH_CORES("Berth on both cores"),
    HTTPD("httpd"),
    NGINX("nginx"),
    TUNED_NGINX("tuned nginx"),
    BYTE_COPIER("Java, only copying bytes"),
    TOMCAT("Tomcat alone"),
    PAIR("httpd + Tomcat");

    private static final Path TOMCAT_ARCHIVE = Distribution.checkout().resolve("src-it/target/downloads/tomcat.tar.gz");

    final String title;

    Contender(String title) {
        this.title = title;
    }

    /** Puts one of the sample WARs where Berth and Tomcat will each find it. */
    static void install(String sample, String name, Sandbox sandbox) throws IOException {
        byte[] war =
                Files.readAllBytes(Distribution.checkout().resolve("webapps/" + sample + "/target/" + sample + ".war"));
        sandbox.write("base/webapps/site0.test/" + name + ".war", war);
        sandbox.write("tomcat/apps/" + name + ".war", war);
    }

    String cores() {
        return this == ON_BOTH_CORES ? Benchmark.SERVER_CORE + "," + Benchmark.CLIENT_CORE : Benchmark.SERVER_CORE;
    }

    boolean isJava() {
        return this != HTTPD && this != NGINX && this != TUNED_NGINX;
    }

    List<ProcessBuilder> commands(Workload workload, Sandbox sandbox) throws IOException {
        return switch (this) {
            case BERTH, ON_BOTH_CORES -> List.of(berth(Distribution.launcher().toString(), workload, sandbox));
            case BASELINE -> List.of(berth(System.getProperty("baseline"), workload, sandbox));
            case HTTPD -> List.of(httpd(workload, sandbox));
            case NGINX, TUNED_NGINX ->
                List.of(nginx(
                        sandbox,
                        "nginx",
                        workload.nginxServers(),
                        this == TUNED_NGINX && workload.traffic().leastBytes() < 1 << 20,
                        this == TUNED_NGINX));
            case BYTE_COPIER ->
                List.of(new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        ByteCopier.class.getName(),
                        String.valueOf(sandbox.port()),
                        String.valueOf(sandbox.port(2))));
            case TOMCAT ->
                List.of(tomcat(
                        sandbox,
                        "address='127.0.0.1' port='@PORT1@' maxKeepAliveRequests='-1'",
                        workload.site().contains("CustomLog")));
            case PAIR -> List.of(ajpTomcat("127.0.0.1", sandbox), httpd(workload, sandbox));
        };
    }

    /** What the reverse proxies pass their requests to. */
    static ProcessBuilder backEnd(Sandbox sandbox) throws IOException {
        return nginx(sandbox, "back", "server { listen 127.0.0.1:@PORT2@; root @ROOT@/www; }", true, true);
    }

    static ProcessBuilder ajpTomcat(String address, Sandbox sandbox) throws IOException {
        return tomcat(
                sandbox, "address='" + address + "' port='@PORT2@' protocol='AJP/1.3' secretRequired='false'", false);
    }

    private static ProcessBuilder berth(String launcher, Workload workload, Sandbox sandbox) throws IOException {
        ProcessBuilder command = Distribution.command(
                "run",
                "-f",
                mainFile(workload, sandbox).toString(),
                "--base",
                sandbox.base().toString());
        command.command().set(0, launcher);
        return command;
    }

    private static ProcessBuilder httpd(Workload workload, Sandbox sandbox) throws IOException {
        ProcessBuilder command = Apache.command(sandbox.root(), mainFile(workload, sandbox));
        command.command().add("-DFOREGROUND");
        // As it stops, httpd signals its whole process group.
        command.command().add(0, "setsid");
        return command;
    }

    private static Path mainFile(Workload workload, Sandbox sandbox) throws IOException {
        if (workload.site().contains("x-httpd-php")) {
            // mod_php needs a process for each connection.
            sandbox.write(
                    "httpd.conf",
                    Apache.loadModule("php") + "StartServers 70\nMinSpareServers 1\nMaxSpareServers 150\n"
                            + workload.httpdConfiguration());
            Apache.writeMainFile(sandbox, true);
            return sandbox.write("main.conf", sandbox.read("main.conf").replace("mpm_event", "mpm_prefork"));
        }
        String modules = switch (workload.name()) {
            case "cache" -> Apache.loadModule("cache") + Apache.loadModule("cache_disk");
            case "substitute" -> Apache.loadModule("substitute");
            default -> "";
        };
        // One process with threads to spare, so that httpd never closes a kept connection for want of one.
        sandbox.write(
                "httpd.conf",
                modules + Apache.loadModule("proxy_ajp") + Apache.loadModule("cgid") + "ScriptSock @ROOT@/logs/cgi\n"
                        + """
                StartServers 1
                ServerLimit 1
                ThreadLimit 128
                ThreadsPerChild 128
                MaxRequestWorkers 128
                MinSpareThreads 1
                MaxSpareThreads 256
                """
                        + workload.httpdConfiguration());
        return Apache.writeMainFile(sandbox, true);
    }

    private static ProcessBuilder nginx(Sandbox sandbox, String name, String servers, boolean copies, boolean caches)
            throws IOException {
        Path file = sandbox.write(
                name + ".conf", """
                daemon off;
                worker_processes 1;
                worker_rlimit_nofile 15000;
                pid @ROOT@/logs/%s.pid;
                events { worker_connections 1024; }
                http {
                    access_log off;
                    default_type text/html;
                    keepalive_requests 100000000;
                    server_names_hash_max_size 65536;
                    sendfile %s;
                    open_file_cache %s;
                    open_file_cache_valid 1s;
                    open_file_cache_errors on;
                    %s
                }
                """.formatted(name, copies ? "off" : "on", caches ? "max=12000" : "off", servers));
        return new ProcessBuilder(Programs.require("nginx").toString(), "-e", "stderr", "-c", file.toString());
    }

    private static ProcessBuilder tomcat(Sandbox sandbox, String connector, boolean logs) throws IOException {
        Path home = Files.createDirectories(sandbox.path("tomcat"));
        Programs.run("tar", "xzf", TOMCAT_ARCHIVE.toString(), "-C", home.toString(), "--strip-components=1")
                .expect(0);
        String log = "<Valve className='org.apache.catalina.valves.AccessLogValve' pattern='combined'/>";
        sandbox.write("tomcat/conf/server.xml", """
                <Server port='-1'><Service name='Catalina'>
                    <Connector %s/>
                    <Engine name='Catalina' defaultHost='localhost'><Host name='localhost' appBase='apps'>%s</Host></Engine>
                </Service></Server>
                """.formatted(connector, logs ? log : ""));
        return new ProcessBuilder("sh", home.resolve("bin/catalina.sh").toString(), "run");
    }
}
