package dev.berth.config.headers;

import static dev.berth.config.directive.Row.MANY;
import static dev.berth.config.directive.Row.directive;

import dev.berth.config.directive.Line;
import dev.berth.config.directive.Place;
import dev.berth.config.directive.Row;
import dev.berth.config.directive.Verdict;
import dev.berth.config.expr.Condition;
import dev.berth.config.headers.CompressionSettings.Etag;
import dev.berth.config.headers.CompressionSettings.Figure;
import dev.berth.config.headers.CompressionSettings.Filter;
import dev.berth.config.model.Block;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.regex.Regex;
import dev.berth.config.section.Section;
import dev.berth.config.section.SectionSettings;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The directives that place filters, and those of mod_deflate. */
final class FilterRows {
    private static final String ONLY_DEFLATE = "DEFLATE only; a filter that runs code, such as INCLUDES, is blocked";
    private static final String NO_INPUT = "request bodies reach their handler as they were sent";
    private static final String TUNING = "it only tunes zlib's use of memory";
    private static final Map<String, Etag> ETAGS =
            Map.of("addsuffix", Etag.ADD_SUFFIX, "nochange", Etag.NO_CHANGE, "remove", Etag.REMOVE);
    private static final Map<String, Figure> FIGURES =
            Map.of("input", Figure.INPUT, "output", Figure.OUTPUT, "ratio", Figure.RATIO);

    private FilterRows() {}

    static List<Row> all() {
        return List.of(
                directive("SetOutputFilter", 1, 1, "FILTER[;...]", FilterRows::forAll)
                        .noting(ONLY_DEFLATE),
                directive("AddOutputFilterByType", 2, MANY, "FILTER[;...] TYPE ...", FilterRows::byType)
                        .noting(ONLY_DEFLATE),
                directive("AddOutputFilter", 2, MANY, "FILTER[;...] EXTENSION ...", FilterRows::byExtension)
                        .noting(ONLY_DEFLATE),
                directive("RemoveOutputFilter", 1, MANY, "EXTENSION ...", line -> pack(line, line.args(), false)),
                directive("FilterDeclare", 1, 2, "NAME [TYPE]", FilterRows::declare),
                directive("FilterProvider", 3, 4, "NAME FILTER EXPRESSION", FilterRows::provider)
                        .noting(ONLY_DEFLATE),
                directive("FilterChain", 1, MANY, "[+=-@!]NAME ...", FilterRows::chain),
                directive(
                                "FilterProtocol",
                                2,
                                3,
                                "NAME [FILTER] FLAGS",
                                line -> line.unsupported(
                                        "the flags are not read; a packed answer gets the headers that DEFLATE gives it"))
                        .usually(Verdict.UNSUPPORTED, "a packed answer gets the headers that DEFLATE gives it"),
                Row.noEffect("FilterTrace", "it only adds debugging lines to the error log"),
                directive(
                        "DeflateCompressionLevel",
                        1,
                        1,
                        "1-9",
                        line -> line.set(CompressionSettings.LEVEL, CompressionSettings.Level.parse(line.arg(0)))),
                directive(
                        "DeflateAlterETag",
                        1,
                        1,
                        "AddSuffix|NoChange|Remove",
                        line -> line.set(CompressionSettings.ETAG, line.choice(0, ETAGS))),
                directive("DeflateFilterNote", 1, 2, "[Input|Output|Ratio] NOTE", FilterRows::note),
                Row.noEffect("DeflateBufferSize", TUNING),
                Row.noEffect("DeflateMemLevel", TUNING),
                Row.noEffect("DeflateWindowSize", TUNING),
                Row.unsupported("SetInputFilter", NO_INPUT),
                Row.unsupported("AddInputFilter", NO_INPUT),
                Row.noEffect("RemoveInputFilter", NO_INPUT),
                Row.noEffect("DeflateInflateLimitRequestBody", NO_INPUT),
                Row.noEffect("DeflateInflateRatioBurst", NO_INPUT),
                Row.noEffect("DeflateInflateRatioLimit", NO_INPUT));
    }

    private static void forAll(Line line) {
        FilterNames filters = new FilterNames(line.arg(0), line.reading());
        line.set(CompressionSettings.ALL, filters.deflate());
        filters.judge(line).ifPresent(block -> line.add(Block.BLOCKED, block));
    }

    private static void byType(Line line) {
        FilterNames filters = new FilterNames(line.arg(0), line.reading()).allLoaded();
        if (filters.deflate()) {
            line.argsFrom(1).forEach(type -> line.add(CompressionSettings.TYPES, type));
        }
        filters.judge(line).ifPresent(block -> line.add(Block.BLOCKED, block));
    }

    private static void byExtension(Line line) {
        FilterNames filters = new FilterNames(line.arg(0), line.reading());
        if (filters.deflate()) {
            pack(line, line.argsFrom(1), true);
        }
        filters.judge(line).ifPresent(block -> blockFiles(line, block));
    }

    private static void pack(Line line, List<String> extensions, boolean packed) {
        extensions.forEach(extension -> line.put(CompressionSettings.EXTENSIONS, bare(extension), packed));
    }

    private static String bare(String extension) {
        return Octets.lower(extension.startsWith(".") ? extension.substring(1) : extension);
    }

    /** Blocks only the files with the line's extensions, where the scope can hold a Files section. */
    private static void blockFiles(Line line, Block block) {
        if (!line.place().isServer() && line.place() != Place.DIRECTORY && line.place() != Place.HTACCESS) {
            line.add(Block.BLOCKED, block);
            return;
        }
        Regex names = Regex.parseIgnoringCase(line.argsFrom(1).stream()
                .map(extension -> quoted(bare(extension)))
                .collect(Collectors.joining("|", "\\.(", ")(\\.|$)")));
        Settings blocked = Settings.EMPTY.with(Block.BLOCKED, List.of(block), line.origin());
        line.add(SectionSettings.FILES, new Section(null, names, blocked, line.origin()));
    }

    private static String quoted(String text) {
        return text.replaceAll("\\p{Punct}", "\\\\$0");
    }

    private static void declare(Line line) {
        line.put(CompressionSettings.FILTERS, line.arg(0), new Filter(List.of()));
    }

    private static void provider(Line line) {
        boolean old = line.reading().dialect() == Dialect.HTTPD_2_2;
        if (line.count() != (old ? 4 : 3)) {
            throw new InvalidValueException(
                    old ? "takes NAME FILTER DISPATCH MATCH" : "takes NAME FILTER EXPRESSION; quote the expression");
        }
        FilterNames filters = new FilterNames(line.arg(1), line.reading()).allLoaded();
        Condition when = old ? oldCondition(line) : Condition.read(line, line.arg(2));
        if (filters.deflate() && when != null) {
            Map<String, Filter> known = line.scope().find(CompressionSettings.FILTERS);
            Filter earlier = known == null ? null : known.get(line.arg(0));
            List<Condition> all = Setting.concat(earlier == null ? List.of() : earlier.when(), List.of(when));
            line.put(CompressionSettings.FILTERS, line.arg(0), new Filter(all));
        }
        filters.judge(line).ifPresent(block -> line.add(Block.BLOCKED, block));
    }

    /** The one test of 2.2's own syntax that is in common use: a part of the media type. */
    private static @Nullable Condition oldCondition(Line line) {
        if (!line.arg(2).matches("(?i)(resp=)?Content-Type") || !line.arg(3).matches("\\$[-\\w/+.]+")) {
            line.unsupported("of 2.2's tests, only 'Content-Type $TEXT' is known; this one never holds");
            return null;
        }
        return Condition.read(
                line, "%{CONTENT_TYPE} -strcmatch '*" + line.arg(3).substring(1) + "*'");
    }

    private static void chain(Line line) {
        List<String> earlier = line.scope().find(CompressionSettings.CHAIN);
        List<String> chain = new ArrayList<>(earlier == null ? List.of() : earlier);
        for (String word : line.args()) {
            if (word.startsWith("!") || word.startsWith("=")) {
                chain = new ArrayList<>(List.of(CompressionSettings.RESET));
                // AddOutputFilterByType is a link of the same chain.
                line.set(CompressionSettings.TYPES, List.of());
            }
            if (word.startsWith("-")) {
                chain.removeIf(word.substring(1)::equalsIgnoreCase);
            } else if (!word.startsWith("!")) {
                chain.add(word.replaceFirst("^[+=@]", ""));
            }
        }
        line.set(CompressionSettings.CHAIN, chain);
    }

    private static void note(Line line) {
        Figure figure = line.count() == 1 ? Figure.RATIO : line.choice(0, FIGURES);
        line.put(CompressionSettings.NOTES, line.arg(line.count() - 1), figure);
    }
}
