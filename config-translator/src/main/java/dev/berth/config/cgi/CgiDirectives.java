package dev.berth.config.cgi;

import static dev.berth.config.directive.Row.directive;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Findings;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Reading;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.model.Block;
import dev.berth.config.model.Configuration;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Setting;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.userdir.UserDirSettings;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.Site;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The directives of mod_cgi and mod_cgid, those that choose a script's user, and those of the core that only scripts feel. */
public final class CgiDirectives implements Feature {
    private static final String ONE_ACCOUNT =
            "Berth cannot run scripts as another user, so the site's CGI and FastCGI programs answer 503";
    private static final String NO_ACCOUNT_FOR_SCOPE =
            "Berth serves every site as one user, so the CGI, FastCGI, PHP and Python programs here answer 503";
    private static final Pattern TIME = Pattern.compile("(?i)(\\d{1,9})(|s.*|h.*|ms.*|mi.*)");

    @Override
    public String title() {
        return "CGI programs";
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of(
                CgiSettings.TIMEOUT,
                CgiSettings.LIMITS,
                CgiSettings.BY_METHOD,
                CgiSettings.LOG,
                CgiSettings.LOG_LENGTH,
                CgiSettings.LOG_BODY,
                CgiSettings.OTHER_ACCOUNT,
                CgiSettings.SCOPES_ACCOUNT,
                CgiSettings.USERS_ACCOUNTS);
    }

    @Override
    public List<Row> directives() {
        return List.of(
                directive("Script", 2, 2, "METHOD URL-PATH", CgiDirectives::script),
                directive("CGIDScriptTimeout", 1, 1, "TIME[s|ms]", CgiDirectives::timeout),
                directive("CGIScriptTimeout", 1, 1, "TIME[s|ms]", CgiDirectives::timeout),
                limit("RLimitCPU", "cpu"),
                limit("RLimitMEM", "as"),
                limit("RLimitNPROC", "nproc"),
                Row.path("ScriptLog", CgiSettings.LOG),
                directive(
                        "ScriptLogLength",
                        1,
                        1,
                        "BYTES",
                        line -> line.set(CgiSettings.LOG_LENGTH, line.number(0, 0, Long.MAX_VALUE))),
                directive(
                        "ScriptLogBuffer",
                        1,
                        1,
                        "BYTES",
                        line -> line.set(CgiSettings.LOG_BODY, (int) line.number(0, 0, Integer.MAX_VALUE))),
                Row.noEffect("ScriptSock", "Berth starts scripts itself, with no daemon between"),
                directive(
                                "SuexecUserGroup",
                                2,
                                2,
                                "USER GROUP",
                                line -> line.blockElsewhere(ONE_ACCOUNT)
                                        .ifPresent(block -> line.set(CgiSettings.OTHER_ACCOUNT, block)))
                        .usually(Verdict.BLOCKED, ONE_ACCOUNT + "."),
                account("AssignUserID", 2, "USER GROUP"),
                account("AssignUserIDExpr", 1, "EXPRESSION"),
                account("AssignGroupIDExpr", 1, "EXPRESSION"),
                account("RUidGid", 2, "USER GROUP"),
                account("RDefaultUidGid", 2, "USER GROUP"),
                directive("RMode", 1, 1, "config|stat", CgiDirectives::ownersAccount)
                        .usually(Verdict.BLOCKED, "With stat: " + NO_ACCOUNT_FOR_SCOPE + "."),
                account("ServerEnvironment", 1, "NAME|USER GROUP [ROOT]"));
    }

    /** With suexec at hand, httpd runs a script in a user's folder as that user, with no line that says so. */
    @Override
    public Configuration complete(Configuration configuration, Reading reading, Findings findings) {
        if (!reading.isLoaded("suexec")) {
            return configuration;
        }
        Optional<Origin> folders = Stream.concat(
                        Stream.of(configuration.main()),
                        configuration.main().get(HostSettings.SITES).stream().map(Site::settings))
                .filter(settings -> settings.has(UserDirSettings.FOLDERS))
                .map(settings -> settings.origin(UserDirSettings.FOLDERS))
                .findFirst();
        if (folders.isEmpty()) {
            return configuration;
        }
        Block block = new Block(
                "Suexec",
                "Berth cannot run scripts as another user, so CGI and FastCGI programs in users' folders answer 503",
                folders.get());
        findings.warning(block.origin(), block.reason() + "; to run them as Berth's user, use --ignore Suexec");
        return configuration.with(CgiSettings.USERS_ACCOUNTS, block, block.origin());
    }

    /** A line by which mpm_itk, mod_ruid2 or peruser keep one customer's scripts from another's files. */
    private static Row account(String name, int words, String usage) {
        return directive(name, words, Row.MANY, usage, CgiDirectives::blockScripts)
                .usually(Verdict.BLOCKED, NO_ACCOUNT_FOR_SCOPE + ".");
    }

    private static void ownersAccount(Line line) {
        if (line.choice(0, Map.of("config", false, "stat", true))) {
            blockScripts(line);
        } else {
            line.noEffect("it leaves the choice of user to RUidGid");
        }
    }

    private static void blockScripts(Line line) {
        line.blockElsewhere(NO_ACCOUNT_FOR_SCOPE).ifPresent(block -> line.set(CgiSettings.SCOPES_ACCOUNT, block));
    }

    private static void script(Line line) {
        if (line.arg(0).equals("TRACE")) {
            throw new InvalidValueException("TRACE cannot be given to a script");
        }
        line.put(CgiSettings.BY_METHOD, line.arg(0).equals("HEAD") ? "GET" : line.arg(0), line.arg(1));
    }

    private static void timeout(Line line) {
        Matcher time = TIME.matcher(line.arg(0));
        if (!time.matches()) {
            throw new InvalidValueException("'" + line.arg(0) + "' is no time; write it like 30, 30s or 500ms");
        }
        String unit = Octets.lower(time.group(2));
        long millis =
                unit.startsWith("ms") ? 1 : unit.startsWith("mi") ? 60_000 : unit.startsWith("h") ? 3_600_000 : 1000;
        line.set(CgiSettings.TIMEOUT, Long.parseLong(time.group(1)) * millis);
    }

    private static Row limit(String name, String resource) {
        return directive(
                        name,
                        1,
                        2,
                        "SOFT|max [HARD|max]",
                        line -> line.put(
                                CgiSettings.LIMITS,
                                resource,
                                new CgiSettings.Limit(amount(line, 0), line.count() > 1 ? amount(line, 1) : null)))
                .noting("It needs `prlimit`, of util-linux.");
    }

    private static @Nullable Long amount(Line line, int index) {
        return line.arg(index).equalsIgnoreCase("max") ? null : line.number(index, 0, Long.MAX_VALUE);
    }
}
