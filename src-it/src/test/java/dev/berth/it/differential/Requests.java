package dev.berth.it.differential;

import static dev.berth.it.differential.Dice.words;

import java.util.ArrayList;
import java.util.List;

/** Makes up requests for files that exist and files that do not, in plain and in awkward spellings. */
final class Requests {
    private static final List<String> FOLDERS =
            words("/ / / /a/ /a/ /a/ /a/sub/ /b/ /x/ /A/ /other/ /a// /b/../a/ /one.txt/");
    private static final List<String> NAMES =
            words("a b x sub one one.txt one.txt two.txt two index.html three.txt ONE 7");
    private static final List<String> AWKWARD_NAMES = words("""
            a%20b a%20b.txt a+b a%3Fb=1 a%26b=c a%23b a%25b a%2520b %2561 caf%C3%A9 %E9 a%09b a%0Ab a;b a%5Cb a%2Fb a:b a%22b
            """);
    private static final List<String> QUERIES =
            words("q=1 q=1&r=two q=a%20b q=a+b&r=%2F one.txt a%2Ftwo.txt x=a?b q=1& %3F");

    private Requests() {}

    /** The lines of a request in a case. */
    static List<String> one(Dice dice, String host) {
        String name = dice.chance(15) ? "" : dice.oneOf(dice.chance(25) ? AWKWARD_NAMES : NAMES);
        String tail = dice.chance(12) ? dice.oneOf("/", "/x", "/x/y.txt") : "";
        String query = dice.chance(40) ? "?" + (dice.chance(92) ? dice.oneOf(QUERIES) : "") : "";
        String method = dice.chance(94) ? "GET" : "POST";
        List<String> lines = new ArrayList<>(List.of(
                "127.0.0.1:@PORT1@",
                method + " " + dice.oneOf(FOLDERS) + name + tail + query + " HTTP/1.1",
                "Host: " + host + (dice.chance(10) ? ":8080" : "")));
        if (dice.chance(35)) {
            lines.add("X-Test: " + dice.oneOf("one", "ONE", "a b", "7", "a?b"));
        }
        if (dice.chance(20)) {
            lines.add(dice.oneOf("User-Agent: a/1", "Cookie: a=1; b=2"));
        }
        return lines;
    }
}
