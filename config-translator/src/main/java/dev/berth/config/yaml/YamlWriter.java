package dev.berth.config.yaml;

import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Textual;
import dev.berth.config.vhost.Bindings;
import dev.berth.config.vhost.HostSettings;
import dev.berth.config.vhost.Listener;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.TreeMap;

/** The model to YAML. The same model always gives the same text. */
public final class YamlWriter {
    private YamlWriter() {}

    /** Ordinary text, not a byte string: save it as UTF-8. */
    public static String write(Configuration configuration) {
        Value.Mapping root = new Value.Mapping().put(YamlReader.VERSION_KEY, Value.Scalar.literal(YamlReader.VERSION));
        if (configuration.dialect() != Dialect.HTTPD_2_4) {
            root.put(
                    YamlReader.DIALECT_KEY,
                    Value.Scalar.string(configuration.dialect().text()));
        }
        root.put(YamlReader.ROOT_KEY, Value.Scalar.string(configuration.serverRoot()));
        Value.Mapping main = new Value.Mapping();
        settings(configuration.main(), main);
        move(HostSettings.LISTENERS.key(), main, root);
        Value.Member sites = main.members().remove(HostSettings.SITES.key());
        root.members().putAll(main.members());
        if (sites != null) {
            root.put(HostSettings.SITES.key(), withBindings((Value.Sequence) sites.value(), configuration));
        }
        return Printer.print(root);
    }

    /** Opens each site with what identifies it: its name, its addresses and its bindings. */
    private static Value withBindings(Value.Sequence sites, Configuration configuration) {
        List<List<String>> bindings = Bindings.of(configuration);
        List<Value> shown = new ArrayList<>();
        for (Value item : sites.items()) {
            Value.Mapping site = (Value.Mapping) item;
            Value.Mapping ordered = new Value.Mapping();
            move(HostSettings.NAME.key(), site, ordered);
            move(HostSettings.ALIASES.key(), site, ordered);
            move("addresses", site, ordered);
            ordered.put(Forms.BINDINGS_KEY, value(bindings.get(shown.size()), new Form.ListOf(Form.Atom.TEXT)));
            ordered.members().putAll(site.members());
            shown.add(ordered);
        }
        return new Value.Sequence(shown, 0);
    }

    private static void move(String key, Value.Mapping from, Value.Mapping to) {
        Value.Member member = from.members().remove(key);
        if (member != null) {
            to.members().put(key, member);
        }
    }

    private static void settings(Settings settings, Value.Mapping into) {
        List<Settings.Entry<?>> entries = new ArrayList<>(settings.entries());
        entries.sort(Comparator.comparingInt(entry -> Keys.rank(entry.setting())));
        for (Settings.Entry<?> entry : entries) {
            put(into, entry.setting().key(), value(entry.value(), Forms.of(entry.setting())));
        }
    }

    private static void put(Value.Mapping into, String key, Value value) {
        int dot = key.indexOf('.');
        if (dot < 0) {
            into.put(key, value);
            return;
        }
        Value.Member group =
                into.members().computeIfAbsent(key.substring(0, dot), name -> new Value.Member(new Value.Mapping(), 0));
        put((Value.Mapping) group.value(), key.substring(dot + 1), value);
    }

    static Value value(Object value, Form form) {
        if (form instanceof Form.ListOf list) {
            return new Value.Sequence(
                    ((List<?>) value)
                            .stream().map(item -> value(item, list.element())).toList(),
                    0);
        }
        if (form instanceof Form.MapOf map) {
            return map((Map<?, ?>) value, map.value());
        }
        if (form instanceof Form.Parsed) {
            return Value.Scalar.string(((Textual) value).text());
        }
        if (value instanceof Enum<?> constant) {
            return Value.Scalar.string(Forms.word(constant.name()));
        }
        if (value instanceof Record) {
            return fields(value, form instanceof Form.OneOf);
        }
        return value instanceof String text ? Value.Scalar.string(text) : Value.Scalar.literal(value);
    }

    private static Value map(Map<?, ?> map, Form form) {
        // The order of Map.of and its like changes from one run to the next.
        boolean ordered = map.keySet().spliterator().hasCharacteristics(Spliterator.ORDERED);
        Map<?, ?> stable = ordered ? map : new TreeMap<>(map);
        Value.Mapping mapping = new Value.Mapping();
        stable.forEach((key, value) -> mapping.put((String) key, value(value, form)));
        return mapping;
    }

    private static Value fields(Object record, boolean alternative) {
        Form.Fields fields = Forms.fields(record.getClass());
        if (alternative && fields.components().isEmpty()) {
            return Value.Scalar.string(Forms.word(record.getClass().getSimpleName()));
        }
        Value.Mapping mapping = new Value.Mapping();
        if (record instanceof Listener listener) {
            mapping.put(Forms.CONNECTOR_KEY, Value.Scalar.string(listener.name()));
        }
        fields.keyed().forEach((key, field) -> {
            Object value = Forms.call(() -> field.accessor().invoke(record));
            boolean tellsWhich = alternative && mapping.members().isEmpty();
            if (tellsWhich || !Objects.equals(value, field.absent())) {
                mapping.put(key, value == null ? Value.Scalar.literal("null") : value(value, field.form()));
            }
        });
        fields.components().stream()
                .filter(component -> component.getType() == Settings.class)
                .forEach(component -> settings(
                        (Settings) Forms.call(() -> component.getAccessor().invoke(record)), mapping));
        return mapping;
    }
}
