package dev.berth.config.headers;

import dev.berth.config.directive.Line;
import dev.berth.config.directive.Reading;
import dev.berth.config.model.Block;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Judges the output filters that a line names. DEFLATE is the only one that Berth has. */
final class FilterNames {
    /** Filters without which an answer is still safe to send, with their modules. */
    private static final Map<String, String> COSMETIC = Map.ofEntries(
            Map.entry("brotli_compress", "brotli"),
            Map.entry("buffer", "buffer"),
            Map.entry("cache", "cache"),
            Map.entry("data", "data"),
            Map.entry("inflate", "deflate"),
            Map.entry("mod_pagespeed_output_filter", "pagespeed"),
            Map.entry("proxy-html", "proxy_html"),
            Map.entry("rate_limit", "ratelimit"),
            Map.entry("sed", "sed"),
            Map.entry("substitute", "substitute"),
            Map.entry("xlateout", "charset_lite"),
            Map.entry("xml2enc", "xml2enc"));

    private boolean deflate;
    private final List<String> absent = new ArrayList<>();
    private final List<String> cosmetic = new ArrayList<>();
    private final List<String> guarding = new ArrayList<>();

    /** Takes names parted by semicolons. */
    FilterNames(String names, Reading reading) {
        for (String name : names.split(";", -1)) {
            String lower = Octets.lower(name);
            String module = switch (lower) {
                case "deflate" -> "deflate";
                case "includes" -> "include";
                default -> COSMETIC.get(lower);
            };
            if (lower.isEmpty() || lower.equals("none")) {
                continue;
            }
            if (module != null && reading.isComplete() && !reading.isLoaded(module)) {
                absent.add(name);
            } else if (lower.equals("deflate")) {
                deflate = true;
            } else {
                (COSMETIC.containsKey(lower) ? cosmetic : guarding).add(name);
            }
        }
    }

    boolean deflate() {
        return deflate;
    }

    /** For the directives of mod_filter, which look their filters up at once. */
    FilterNames allLoaded() {
        if (!absent.isEmpty()) {
            throw new InvalidValueException("no loaded module has the filter " + absent.get(0));
        }
        return this;
    }

    /** Gives the line its verdict, and returns the block, if any, for the caller to place. */
    Optional<Block> judge(Line line) {
        if (!guarding.isEmpty()) {
            return line.blockElsewhere(
                    "Berth has no filter " + guarding.get(0) + ", and would send what it should have processed");
        }
        if (!cosmetic.isEmpty()) {
            line.unsupported("Berth has no filter " + String.join(" or ", cosmetic) + "; answers go out without it");
        } else if (!absent.isEmpty() && !deflate) {
            line.noEffect("no loaded module has the filter " + absent.get(0) + ", so httpd passes over it too");
        }
        return Optional.empty();
    }
}
