package dev.berth.config.yaml;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import dev.berth.config.syntax.Limit;
import dev.berth.config.text.Octets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Builds a {@link Value} from SnakeYAML's events, within the limits. No tag ever names a class. */
final class Composer {
    private static final String STANDARD_TAG = "tag:yaml.org,2002:";

    /** A value that aliases may repeat, with its number of values and of bytes. */
    private record Anchored(Value value, long values, long bytes) {}

    private final String file;
    private final Findings findings;
    private final ParserImpl events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long values;
    private long bytes;
    private long aliased;
    private int errors;

    private Composer(String file, String text, Findings findings) {
        this.file = file;
        this.findings = findings;
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        this.events = new ParserImpl(new StreamReader(text), options);
    }

    /** Null after a mistake in YAML's own syntax, beyond which nothing can be read. */
    static @Nullable Value compose(String file, String octets, Findings findings) {
        checkLineLengths(file, octets);
        String text = Octets.toText(octets);
        try {
            return new Composer(file, text, findings).document();
        } catch (MarkedYAMLException e) {
            findings.error(at(file, e.getProblemMark().getLine() + 1), Octets.fromText(explain(e)));
        } catch (ReaderException e) {
            int place = Math.max(0, text.indexOf(e.getCodePoint()));
            findings.error(
                    at(
                            file,
                            1
                                    + (int) text.chars()
                                            .limit(place)
                                            .filter(c -> c == '\n')
                                            .count()),
                    "not valid YAML: a control character has to be an escape in double quotes");
        } catch (YAMLException | NumberFormatException e) {
            findings.error(at(file, 0), "not valid YAML: " + Octets.fromText(String.valueOf(e.getMessage())));
        }
        return null;
    }

    private static String explain(MarkedYAMLException e) {
        Mark start = e.getContextMark();
        String context = e.getContext() == null || start == null
                ? ""
                : " (" + e.getContext() + " from line " + (start.getLine() + 1) + ")";
        String hint = context.contains("alias") ? "; a value that starts with * needs quotes" : "";
        return "not valid YAML: " + e.getProblem() + context + hint;
    }

    // SnakeYAML's time grows with the square of a line's length.
    private static void checkLineLengths(String file, String text) {
        int line = 1;
        for (int start = 0; start < text.length(); line++) {
            int newline = text.indexOf('\n', start);
            int end = newline < 0 ? text.length() : newline;
            Limit.LINE_LENGTH.check(end - start, new Position(file, line));
            start = end + 1;
        }
    }

    private static Origin at(String file, int line) {
        return new Origin(new Position(file, line));
    }

    private Value document() {
        events.getEvent();
        if (events.getEvent().is(Event.ID.StreamEnd)) {
            return new Value.Scalar("", true, 0);
        }
        Value root = value(1);
        events.getEvent();
        if (!events.checkEvent(Event.ID.StreamEnd)) {
            error(line(events.peekEvent()), "a second YAML document starts here; a configuration is one");
        }
        return root;
    }

    private Value value(int depth) {
        NodeEvent event = (NodeEvent) events.getEvent();
        int line = line(event);
        Position position = new Position(file, line);
        Limit.YAML_DEPTH.check(depth, position);
        if (event instanceof AliasEvent) {
            return alias(event.getAnchor(), position);
        }
        long valuesBefore = values++;
        long bytesBefore = bytes;
        Limit.YAML_VALUES.check(values, position);
        Value value;
        if (event instanceof ScalarEvent scalar) {
            value = scalar(scalar, line);
        } else {
            checkTag(((CollectionStartEvent) event).getTag(), line, "seq", "map");
            value = event.is(Event.ID.SequenceStart) ? sequence(depth, line) : mapping(depth, line);
        }
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), new Anchored(value, values - valuesBefore, bytes - bytesBefore));
        }
        return value;
    }

    private Value alias(String name, Position position) {
        Anchored anchored = anchors.get(name);
        if (anchored == null) {
            String text = "*" + Octets.fromText(name);
            error(
                    position.line(),
                    text + " is an alias with no anchor before it; if it is meant as text, put it in quotes");
            return new Value.Scalar(text, false, position.line());
        }
        values += anchored.values();
        aliased += anchored.values();
        bytes += anchored.bytes();
        Limit.YAML_ALIASED.check(aliased, position);
        Limit.BYTES.check(bytes, position);
        return anchored.value();
    }

    private Value scalar(ScalarEvent event, int line) {
        bytes += event.getValue().length();
        checkTag(event.getTag(), line, "binary", "str", "int", "bool");
        if ((STANDARD_TAG + "binary").equals(event.getTag())) {
            try {
                return new Value.Scalar(Octets.of(Base64.getMimeDecoder().decode(event.getValue())), false, line);
            } catch (IllegalArgumentException notBase64) {
                error(line, "what follows !!binary is not Base64");
            }
        }
        return new Value.Scalar(Octets.fromText(event.getValue()), event.isPlain() && event.getTag() == null, line);
    }

    private void checkTag(@Nullable String tag, int line, String... known) {
        if (tag != null && Arrays.stream(known).noneMatch(name -> tag.equals(STANDARD_TAG + name))) {
            error(
                    line,
                    "the tag " + Octets.fromText(tag) + " means nothing here; a value that starts with ! needs quotes");
        }
    }

    private Value sequence(int depth, int line) {
        List<Value> items = new ArrayList<>();
        while (!events.checkEvent(Event.ID.SequenceEnd)) {
            items.add(value(depth + 1));
        }
        events.getEvent();
        return new Value.Sequence(items, line);
    }

    private Value mapping(int depth, int line) {
        Map<String, Value.Member> members = new LinkedHashMap<>();
        List<Value> merged = new ArrayList<>(0);
        while (!events.checkEvent(Event.ID.MappingEnd)) {
            Value key = value(depth + 1);
            Value value = value(depth + 1);
            if (!(key instanceof Value.Scalar name)) {
                error(key.line(), "a key has to be text");
            } else if (name.plain() && name.text().equals("<<")) {
                merged.addAll(value instanceof Value.Sequence several ? several.items() : List.of(value));
            } else {
                Value.Member earlier = members.putIfAbsent(name.text(), new Value.Member(value, key.line()));
                if (earlier != null) {
                    error(key.line(), "the key " + name.text() + " was already given on line " + earlier.line());
                }
            }
        }
        events.getEvent();
        for (Value source : merged) {
            if (source instanceof Value.Mapping mapping) {
                mapping.members().forEach(members::putIfAbsent);
            } else {
                error(source.line(), "<< merges mappings only");
            }
        }
        return new Value.Mapping(members, line);
    }

    private static int line(Event event) {
        return event.getStartMark().getLine() + 1;
    }

    private void error(int line, String message) {
        findings.error(at(file, line), message);
        Limit.ERRORS.check(++errors, new Position(file, line));
    }
}
