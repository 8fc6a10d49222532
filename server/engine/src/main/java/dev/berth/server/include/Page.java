package dev.berth.server.include;

import dev.berth.config.include.IncludeSettings;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.server.core.page.ShortSize;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.ResponseHead;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** One run of one page: what each element does, and what {@code config} has set. */
final class Page {
    private static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

    private final Lookup lookup;
    private final PageOutput out;
    private final PageVariables variables;
    private final Branches branches;
    private final Parts parts;
    private String errorMessage;
    private String undefinedEcho;
    private boolean sizesInBytes;

    Page(Hooks hooks, ResponseHead head, PageOutput out) {
        this.lookup = head.lookup;
        this.out = out;
        this.variables = new PageVariables(lookup);
        this.branches = new Branches(lookup, variables);
        this.parts = new Parts(hooks, head, variables, out);
        this.errorMessage = lookup.settings().get(IncludeSettings.ERROR_MESSAGE);
        this.undefinedEcho = lookup.settings().get(IncludeSettings.UNDEFINED_ECHO);
    }

    /** Fails only if the answer cannot go on. */
    CompletableFuture<Void> run(Token token) {
        if (token instanceof Token.Element element) {
            return DONE.thenCompose(now -> run(element)).exceptionally(failure -> {
                Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
                if (!(cause instanceof ElementFailure failed)) {
                    throw new CompletionException(cause);
                }
                fail("#" + element.name() + " failed: " + failed.getMessage(), failed.showsAnywhere);
                return null;
            });
        }
        if (token instanceof Token.Malformed malformed) {
            fail(malformed.cause(), false);
        } else if (branches.isPrinting()) {
            out.print(((Token.Text) token).text());
        }
        return DONE;
    }

    private void fail(String cause, boolean showsAnywhere) {
        lookup.log(
                Severity.ERROR,
                IncludeFeature.MODULE,
                Origin.DEFAULT,
                "in " + Objects.requireNonNullElse(lookup.route().filename, lookup.request().uri) + ", " + cause);
        if (showsAnywhere || branches.isPrinting()) {
            out.print(errorMessage);
        }
    }

    private CompletableFuture<Void> run(Token.Element element) {
        if (branches.take(element) || !branches.isPrinting()) {
            return DONE;
        }
        switch (element.name()) {
            case "include" -> {
                return parts.include(attributes(element, 1));
            }
            case "exec" -> {
                return parts.exec(attributes(element, 1));
            }
            case "config" -> attributes(element, 1).forEach(this::configure);
            case "echo" -> echo(attributes(element, 1));
            case "set" -> set(attributes(element, 2));
            case "fsize" ->
                attributes(element, 1)
                        .forEach(file -> out.print(size(parts.find(file).size())));
            case "flastmod" ->
                attributes(element, 1)
                        .forEach(file ->
                                out.print(variables.localTime(parts.find(file).modifiedMicros() / 1000)));
            case "printenv" -> printVariables(element);
            case "comment" -> {}
            default -> throw new ElementFailure("there is no such element");
        }
        return DONE;
    }

    private static List<Token.Attribute> attributes(Token.Element element, int least) {
        if (element.attributes().size() < least) {
            throw new ElementFailure("an attribute is missing");
        }
        return element.valued();
    }

    private void configure(Token.Attribute attribute) {
        String value = variables.expand(attribute.value());
        switch (attribute.name()) {
            case "errmsg" -> errorMessage = value;
            case "echomsg" -> undefinedEcho = value;
            case "timefmt" -> variables.formatTimes(value);
            case "sizefmt" -> {
                if (!value.equals("bytes") && !value.equals("abbrev")) {
                    throw new ElementFailure("sizefmt is bytes or abbrev");
                }
                sizesInBytes = value.equals("bytes");
            }
            default -> throw ElementFailure.unknown(attribute);
        }
    }

    private void echo(List<Token.Attribute> attributes) {
        String decoding = "none";
        String encoding = "entity";
        for (Token.Attribute attribute : attributes) {
            String given = Escapes.decodeEntities(attribute.value());
            switch (attribute.name()) {
                case "decoding" -> decoding = given;
                case "encoding" -> encoding = given;
                case "var" -> {
                    String value = variables.get(variables.expand(given));
                    out.print(value == null ? undefinedEcho : Escapes.recode(value, decoding, encoding));
                }
                default -> throw ElementFailure.unknown(attribute);
            }
        }
    }

    private void set(List<Token.Attribute> attributes) {
        String decoding = "none";
        String encoding = "none";
        String name = null;
        for (Token.Attribute attribute : attributes) {
            switch (attribute.name()) {
                case "decoding" -> decoding = attribute.value();
                case "encoding" -> encoding = attribute.value();
                case "var" -> name = variables.expand(Escapes.decodeEntities(attribute.value()));
                case "value" -> {
                    if (name == null) {
                        throw new ElementFailure("var must come before value");
                    }
                    variables.set(name, Escapes.recode(variables.expand(attribute.value()), decoding, encoding));
                }
                default -> throw ElementFailure.unknown(attribute);
            }
        }
    }

    private void printVariables(Token.Element element) {
        if (!element.attributes().isEmpty()) {
            throw ElementFailure.unknown(element.attributes().get(0));
        }
        Map<String, String> sorted = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        sorted.putAll(lookup.env());
        sorted.forEach((name, value) -> out.print(Escapes.html(name) + "=" + Escapes.html(value) + "\n"));
    }

    private String size(long bytes) {
        return sizesInBytes ? String.format(Locale.ROOT, "%,d", bytes) : ShortSize.of(bytes);
    }
}
