package dev.berth.it.differential;

import static dev.berth.it.differential.Dice.words;

import java.util.ArrayList;
import java.util.List;

/** Makes up valid rules over the few names that {@link Requests} asks for, so that most of them get to match. */
final class Rules {
    /** "^/" loses its slash in a folder, where the subject has none. */
    private static final List<String> PATTERNS = words("""
            ^/(.*)$ ^/(.*)$ ^/(.+)$ (.*) ^ . ^/$ ^/a ^/a/(.*)$ ^/a/?(.*) ^/b(.*) ^/([^/]+)/(.*)$ ^/([^/]*)/?$ ^/(a|b|x)/(.+)
            ^/(\\w+)$ ^/x(/.*)?$ \\.txt$ ^/(.*)\\.(txt|html)$ (index)\\.html$ /$ ^/(.*)/$ ([^/]+)$ ^/([^.]+)$ ^/A/(.*) ^/(one)?(.*)
            !^/a !\\.txt$ !^/one\\.txt$ !index ^/sub/(.*) ^/(.*)\\s(.*)$ ([[:upper:]]+) ^http://[^/]+/(.*) ^/other/(.*)
            """);

    /** "\_" stands for an escaped space. */
    private static final List<String> PATHS = words("""
            - - - - /one.txt /one.txt one.txt two.txt /a/two.txt /a/$1 /$1 $1 $2 /$2 /$2/$1 a/$1 sub/$1 $1.txt /$1.html /a/ /a a/ /
            /b/$1 /x/$1 index.html /index.html /one.txt/$1 /%1 /a/%1$1 $0 //$1 /a/../$1 ../one.txt ./$1 /other/$1 /other/four.txt
            %{REQUEST_URI}/ /a%{REQUEST_URI} %{DOCUMENT_ROOT}/$1 %{REQUEST_FILENAME}.txt @SITE@/a/$1 /a\\_b.txt /a\\%20b.txt
            /a%20b /\\$1 /one.txt#part /${lower:$1} /${table:$1|one.txt} ${table:$1} /${unescape:%{QUERY_STRING}} /${escape:$1}
            http://far.test/$1 https://far.test http://%{HTTP_HOST}/$1 http://@HOST@:8080/a/$1 ftp://far.test/$1
            mailto:$1@far.test ldap://far.test/$1?cn odd://far.test/$1
            """);

    private static final List<String> QUERIES = words("""
            ? ?q=$1 ?q=$1 ?q=$1&r=$2 ?q=%1 ?n=1 ?n=1& ?%{QUERY_STRING} ?old=%{QUERY_STRING}&p=$0 ?a?b ?n=1? ?q=a\\%20b
            ?q=${escape:$1} ?h=%{HTTP:X-Test} \\?
            """);
    private static final List<String> FLAGS = words("""
            L L L L L END END R R R=301 R=permanent R=seeother R=307 R=404 F G NC NE NE QSA QSA QSD QSL B B B=&? BNP BCTLS
            BNE=/& C C S=1 S=2 N=6 PT PT DPI NS UnsafeAllow3F UnsafePrefixStat UNC T=text/x-made E=!ONE E=TWO
            CO=;first;$1;far.test CO=second:2:far.test:0:/a:1:1:Lax CO=;first;a:b;far.test;0;/;0;1 last qsappend
            """);
    private static final List<String> VARIABLES = words("""
            %{REQUEST_URI} %{REQUEST_URI} %{REQUEST_FILENAME} %{QUERY_STRING} %{QUERY_STRING} %{PATH_INFO} %{THE_REQUEST}
            %{HTTP_HOST} %{HTTP:X-Test} %{HTTP_USER_AGENT} %{HTTP_COOKIE} %{IS_SUBREQ} %{REQUEST_METHOD} %{ENV:ONE}
            %{ENV:REDIRECT_STATUS} %{ENV:REDIRECT_ONE} %{ENV:SCRIPT_URL} %{SERVER_PORT} %{CONTEXT_PREFIX} $0 $1 $2 %1 $1-%2
            ${table:$1|none} ${lower:%{HTTP:X-Test}}
            """);
    private static final List<String> TESTS = words("""
            ^(.*)$ (.+) . ^$ ^/a (\\w+)=([^&]*) \\.txt (ONE|a) ^/?(\\w+)/(.*) %20 \\? =\"\" =200 =GET =false =one <b >a <=one >=/a/b
            -eq200 -ne0 -lt10 -ge7 -gt0 -le1
            """);
    private static final List<String> FILES = words("""
            %{REQUEST_FILENAME} %{REQUEST_FILENAME} %{REQUEST_FILENAME}.txt %{REQUEST_FILENAME}/ %{DOCUMENT_ROOT}/$1
            %{DOCUMENT_ROOT}%{REQUEST_URI} %{DOCUMENT_ROOT}/a/$1
            """);
    private static final List<String> EXPRESSIONS = List.of(
            "%{QUERY_STRING} =~ /(\\w+)=(.*)/",
            "%{REQUEST_URI} -strmatch '*/a*'",
            "-n %{HTTP:X-Test}",
            "%{REQUEST_URI} =~ /a/",
            "%{REQUEST_URI} !~ /(b)/",
            "%{REQUEST_METHOD} in {'GET', 'HEAD'}");
    private static final List<String> OPTIONS = words("""
            Inherit InheritBefore InheritDown InheritDownBefore IgnoreInherit AllowNoSlash MergeBase IgnoreContextInfo
            LegacyPrefixDocRoot UnsafePrefixStat
            """);

    private final Dice dice;
    private final boolean inFolder;

    Rules(Dice dice, boolean inFolder) {
        this.dice = dice;
        this.inFolder = inFolder;
    }

    /** The rewriting of one scope. */
    List<String> scope() {
        List<String> lines = new ArrayList<>();
        if (dice.chance(90)) {
            lines.add("RewriteEngine " + (dice.chance(96) ? "On" : "Off"));
        }
        if (dice.chance(20)) {
            lines.add("RewriteOptions " + String.join(" ", dice.several(1, 2, () -> dice.oneOf(OPTIONS))));
        }
        if (inFolder && dice.chance(30)) {
            lines.add("RewriteBase " + dice.oneOf("/", "/a", "/a/", "/b/"));
        }
        for (int rules = dice.between(1, 4); rules > 0; rules--) {
            lines.addAll(dice.several(0, dice.chance(50) ? 0 : 3, this::condition));
            lines.add(rule());
        }
        return lines;
    }

    private String rule() {
        String pattern = inFolder && dice.chance(95)
                ? dice.oneOf(PATTERNS).replaceFirst("^(!?\\^)/", "$1")
                : dice.oneOf(PATTERNS);
        List<String> flags = new ArrayList<>(dice.several(0, 3, () -> dice.oneOf(FLAGS)));
        if (dice.chance(35)) {
            flags.add("E=" + dice.oneOf("ONE", "TWO") + ":" + dice.oneOf(VARIABLES));
        }
        String path = dice.oneOf(PATHS).replace("\\_", "\\ ");
        // The only back end that a rule may name is the test's own, and no request can change its address.
        if (dice.chance(4)) {
            path = "http://127.0.0.1:@BACKEND@/" + dice.oneOf("$1", "to/$0", "fixed");
            flags.add("P");
        }
        String query = !path.equals("-") && dice.chance(35) ? dice.oneOf(QUERIES) : "";
        return "RewriteRule " + pattern + " " + path + query + bracketed(flags);
    }

    private String condition() {
        String not = dice.chance(35) ? "!" : "";
        String flags = bracketed(dice.several(0, dice.chance(60) ? 0 : 2, () -> dice.oneOf("OR", "OR", "NC", "NV")));
        int kind = dice.between(1, 100);
        String test;
        if (kind <= 62) {
            test = dice.oneOf(VARIABLES) + " " + not + dice.oneOf(TESTS);
        } else if (kind <= 88) {
            test = dice.oneOf(FILES) + " " + not + dice.oneOf("-f", "-f", "-d", "-d", "-s", "-l", "-x");
        } else if (kind <= 94) {
            test = "expr \"" + not + dice.oneOf(EXPRESSIONS) + "\"";
        } else {
            // Only from the main request: rules that each ask again in every subrequest take exponential time.
            return "RewriteCond %{IS_SUBREQ} =false\nRewriteCond " + lookAhead(not) + flags;
        }
        return "RewriteCond " + test + flags;
    }

    private String lookAhead(String not) {
        return dice.oneOf(
                "/a/two.txt " + not + "-U",
                "/x " + not + "-U",
                "@SITE@/one.txt " + not + "-F",
                "%{DOCUMENT_ROOT}/x " + not + "-F",
                "%{LA-U:REQUEST_FILENAME} " + not + "(\\w+)\\.txt$",
                "%{LA-F:REQUEST_URI} " + not + "(.+)",
                "%{LA-U:ENV:ONE} " + not + "(.+)");
    }

    private static String bracketed(List<String> flags) {
        return flags.isEmpty() ? "" : " [" + String.join(",", flags) + "]";
    }
}
