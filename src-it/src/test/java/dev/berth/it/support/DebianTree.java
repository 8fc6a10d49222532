package dev.berth.it.support;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** The configuration that Debian's apache2 package installs, and copies of it in a sandbox's etc. */
public final class DebianTree {
    private DebianTree() {}

    public static Path mainFile() {
        return Programs.requireFile("/etc/apache2/apache2.conf");
    }

    /**
     * Leaves out mod_jk's files, which come from another package and write to fixed folders.
     *
     * @param output the sandbox's folder that envvars is to name for logs and the like
     */
    public static void copy(Sandbox sandbox, String output) throws IOException {
        Path stock = mainFile().getParent();
        try (Stream<Path> files = Files.walk(stock, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (!file.getFileName().toString().startsWith("jk.")) {
                    sandbox.write("etc/" + stock.relativize(file), Files.readAllBytes(file));
                }
            }
        }
        Files.createDirectories(sandbox.path("var"));
        sandbox.write(
                "etc/envvars",
                sandbox.read("etc/envvars").replaceAll("/var/(run|lock|log)/apache2", "@ROOT@/" + output));
    }

    /** Replaces the Listen lines, and moves the default site to the sandbox's first port. */
    public static void listen(Sandbox sandbox, String lines) throws IOException {
        String site = "etc/sites-enabled/000-default.conf";
        sandbox.write("etc/ports.conf", lines + "ServerName localhost\n");
        sandbox.write(site, sandbox.read(site).replace("*:80", "*:@PORT1@"));
    }

    /** Starts httpd on the copy. It does not read envvars, and writes to the sandbox's var. */
    public static Child serve(Sandbox sandbox) throws IOException {
        ProcessBuilder command = Apache.command(sandbox.path("etc"), sandbox.path("etc/apache2.conf"));
        String folder = sandbox.path("var").toString();
        Map<String, String> variables = command.environment();
        variables.put("APACHE_RUN_USER", "www-data");
        variables.put("APACHE_RUN_GROUP", "www-data");
        variables.put("APACHE_PID_FILE", folder + "/apache2.pid");
        variables.put("APACHE_RUN_DIR", folder);
        variables.put("APACHE_LOG_DIR", folder);
        return Apache.serve(command, Ports.local(sandbox.port()));
    }
}
