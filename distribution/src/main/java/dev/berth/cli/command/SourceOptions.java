package dev.berth.cli.command;

import dev.berth.config.load.LoadOptions;
import dev.berth.config.model.Dialect;
import dev.berth.config.text.Octets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which configuration to read, and how. */
public final class SourceOptions {
    @Option(
            names = "-f",
            paramLabel = "FILE",
            description = "An httpd configuration, a folder of them, or YAML. Default: BASE/conf/httpd.conf.")
    private @Nullable Path file;

    @Option(names = "-d", paramLabel = "SERVERROOT", description = "The folder that relative paths start from.")
    private @Nullable Path serverRoot;

    @Option(names = "-D", paramLabel = "NAME", description = "Defines a name for <IfDefine>.")
    private List<String> defines = new ArrayList<>();

    @Option(
            names = "--dialect",
            paramLabel = "2.4|2.2",
            description = "The release of httpd that the configuration was written for. Default: 2.4.")
    private Dialect dialect = Dialect.HTTPD_2_4;

    @Option(
            names = "--ignore",
            paramLabel = "DIRECTIVE",
            description = "Serves without a directive that would block its scope.")
    private List<String> ignored = new ArrayList<>();

    @Option(
            names = "--replace",
            paramLabel = "HOST:PORT",
            description = "Answers with the site's own apps in place of that back end.")
    private List<String> replaced = new ArrayList<>();

    @Option(
            names = "--tomcat",
            paramLabel = "CATALINA_BASE",
            description = "Takes the back ends to replace, and the apps, from a Tomcat's server.xml.")
    private @Nullable Path tomcat;

    @Mixin
    private BaseOption base = new BaseOption();

    @Mixin
    private NoticeOption notices = new NoticeOption();

    /**
     * What picocli would make of a line that has nothing but "-f FILE" and "--base DIR". Empty for any other line.
     * Loading picocli takes a tenth of a server's start, since no class-data archive can hold its old class files.
     */
    public static Optional<SourceOptions> ofPlainLine(List<String> words) {
        SourceOptions options = new SourceOptions();
        try {
            for (int at = 0; at < words.size(); at += 2) {
                String value = at + 1 < words.size() ? words.get(at + 1) : "-";
                if (value.startsWith("-")) {
                    return Optional.empty();
                }
                switch (words.get(at)) {
                    case "-f" -> options.file = Path.of(value);
                    case "--base" -> options.base.set(Path.of(value));
                    default -> {
                        return Optional.empty();
                    }
                }
            }
        } catch (InvalidPathException picocliWillSay) {
            return Optional.empty();
        }
        return Optional.of(options);
    }

    public boolean wantsNotices() {
        return notices.isGiven();
    }

    public LoadOptions resolve(Invocation invocation) {
        Path folder = base.resolve(invocation);
        Path defaultRoot = file == null ? folder : null;
        return new LoadOptions(
                        file == null ? folder.resolve("conf/httpd.conf") : located(file),
                        serverRoot == null
                                ? defaultRoot
                                : serverRoot.toAbsolutePath().normalize(),
                        Set.copyOf(defines),
                        dialect,
                        folder,
                        ignored.stream().map(Octets::lower).collect(Collectors.toUnmodifiableSet()),
                        invocation.environment())
                .replacing(replaced, tomcat);
    }

    /** As in httpd, a relative -f starts from -d; but a file that only the current folder has is found too. */
    private Path located(Path named) {
        return serverRoot != null && Files.exists(serverRoot.resolve(named)) ? serverRoot.resolve(named) : named;
    }
}
