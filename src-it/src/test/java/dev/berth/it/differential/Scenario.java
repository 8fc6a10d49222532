package dev.berth.it.differential;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One generated configuration: a virtual host with files of its own, and requests for it. It depends on nothing but its
 * seed, so one that shows a difference can be run again alone.
 */
record Scenario(long seed, String virtualHost, Map<String, String> files, List<List<String>> requests) {
    private static final int REQUESTS = 12;
    private static final List<String> PAGES =
            List.of("one.txt", "index.html", "a b.txt", "a/two.txt", "a/index.html", "a/sub/three.txt", "b/one.txt");

    /** Whatever a rule makes of a path, nothing outside the test's own folder can be served. The headers show
     * how a request ended up; its URL is left out if it was refused before mapping, when httpd's is half decoded. */
    private static final String MAIN_SERVER = """
            Listen 127.0.0.1:@PORT1@
            <Directory />
                Require all denied
            </Directory>
            <Directory @ROOT@/sites>
                Require all granted
                AllowOverride All
            </Directory>
            RewriteMap lower int:tolower
            RewriteRule ^/x$ /one.txt [E=ONE:main]
            Header always set X-One "%{ONE}e" env=ONE
            Header always set X-Two "%{TWO}e" env=TWO
            Header always set X-Earlier "%{REDIRECT_ONE}e" env=REDIRECT_ONE
            Header always set X-Status "%{REDIRECT_STATUS}e" env=REDIRECT_STATUS
            Header always set X-Served "expr=%{escape:%{REQUEST_URI}}?%{escape:%{QUERY_STRING}}" "expr=-n %{REQUEST_FILENAME}"
            """;

    static Scenario of(long seed) {
        Dice dice = new Dice(seed);
        String host = "site" + seed + ".test";
        String home = "sites/" + seed;
        UnaryOperator<String> fill = text -> text.replace("@HOST@", host)
                .replace("@SITE@", "@ROOT@/" + home + "/www")
                .replace("@HOME@", "@ROOT@/" + home);
        Map<String, String> files = new LinkedHashMap<>();
        PAGES.forEach(page -> files.put(home + "/www/" + page, page + "\n"));
        files.put(home + "/aliased/four.txt", "four.txt\n");
        for (String folder : List.of("www", "www/a", "www/a/sub", "aliased")) {
            if (dice.chance(folder.equals("www") ? 45 : 25)) {
                files.put(home + "/" + folder + "/.htaccess", fill.apply(lines(new Rules(dice, true).scope())));
            }
        }
        String virtualHost = fill.apply(section("VirtualHost", "*:@PORT1@", site(dice)));
        return new Scenario(
                seed,
                virtualHost,
                files,
                Stream.generate(() -> Requests.one(dice, host)).limit(REQUESTS).toList());
    }

    /** The text of a case that holds some scenarios, up to its exchanges. */
    static String caseText(List<Scenario> scenarios) {
        StringBuilder text = new StringBuilder("-- httpd.conf --\n").append(MAIN_SERVER);
        scenarios.forEach(scenario -> text.append(scenario.virtualHost));
        text.append("-- table.txt --\na /a/two.txt\none one.txt\nx http://far.test/x?from=table\n");
        for (Scenario scenario : scenarios) {
            scenario.files.forEach((name, content) -> text.append("-- " + name + " --\n" + content));
        }
        return text.append("-- exchanges --\n").toString();
    }

    private static List<String> site(Dice dice) {
        List<String> lines = new ArrayList<>(List.of(
                "ServerName @HOST@" + (dice.chance(25) ? dice.oneOf(":80", ":8080") : ""),
                "DocumentRoot @SITE@",
                "Alias /other @HOME@/aliased"));
        if (dice.chance(85)) {
            lines.add("RewriteMap lower int:tolower\nRewriteMap escape int:escape\nRewriteMap unescape int:unescape");
            lines.add("RewriteMap table txt:table.txt");
        }
        if (dice.chance(55)) {
            lines.addAll(new Rules(dice, false).scope());
        }
        for (String folder : List.of("@SITE@", "@SITE@/a")) {
            if (dice.chance(20)) {
                lines.add(section("Directory", folder, new Rules(dice, true).scope()));
            }
        }
        Map.of("Location", "/b", "Files", "*.txt", "If", "\"-n %{HTTP_COOKIE}\"").entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .filter(kind -> dice.chance(7))
                .forEach(kind -> lines.add(section(kind.getKey(), kind.getValue(), new Rules(dice, false).scope())));
        if (dice.chance(50)) {
            lines.add(dice.oneOf(
                    "FallbackResource /one.txt",
                    "ErrorDocument 404 /a/two.txt",
                    "Redirect /b/x http://far.test/moved",
                    "DirectorySlash Off",
                    "DirectoryIndex two.txt index.html",
                    "AcceptPathInfo On",
                    "AllowEncodedSlashes NoDecode",
                    "AllowEncodedSlashes On",
                    "MergeSlashes Off",
                    "UseCanonicalName On",
                    "Options +Indexes",
                    "ErrorDocument 403 /x/denied",
                    "RedirectMatch ^/a/(b.*) /b/$1",
                    "SetEnvIf Request_URI ^/a/(\\w+) ONE=$1",
                    "<Files two.txt>\nRequire all denied\n</Files>",
                    "LimitInternalRecursion 3"));
        }
        return lines;
    }

    private static String section(String name, String heading, List<String> body) {
        return "<" + name + " " + heading + ">\n" + lines(body).indent(4) + "</" + name + ">\n";
    }

    private static String lines(List<String> lines) {
        return lines.stream().map(line -> line.stripTrailing() + "\n").collect(Collectors.joining());
    }
}
