package dev.berth.config.yaml;

import dev.berth.config.model.Dialect;
import dev.berth.config.model.Setting;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** The JSON Schema of Berth's YAML, for editors. */
public final class Schema {
    private final Map<String, Value> definitions = new TreeMap<>();
    private final Set<Class<?>> started = new HashSet<>();

    private Schema() {}

    public static String json() {
        return Json.print(new Schema().root());
    }

    private Value root() {
        Value.Mapping properties = new Value.Mapping()
                .put(
                        YamlReader.VERSION_KEY,
                        described("The version of this format.").put("const", Value.Scalar.literal(YamlReader.VERSION)))
                .put(
                        YamlReader.DIALECT_KEY,
                        described("The release of httpd whose rules hold.").put("enum", dialects()))
                .put(
                        YamlReader.ROOT_KEY,
                        described("Where relative file names start.").put("type", text("string")));
        addSettings(Keys.MAIN, properties);
        Value.Mapping root = new Value.Mapping()
                .put("$schema", text("http://json-schema.org/draft-07/schema#"))
                .put("title", text("Berth configuration"));
        root.members()
                .putAll(object(properties, List.of(YamlReader.VERSION_KEY)).members());
        Value.Mapping shared = new Value.Mapping();
        definitions.forEach(shared::put);
        return root.put("definitions", shared);
    }

    private static Value dialects() {
        List<Value> spellings = new ArrayList<>();
        for (Dialect dialect : Dialect.values()) {
            spellings.addAll(List.of(text(dialect.text()), Value.Scalar.literal(dialect.text())));
        }
        return new Value.Sequence(spellings, 0);
    }

    private void addSettings(Keys keys, Value.Mapping properties) {
        keys.settings().forEach((key, setting) -> properties.put(key, setting(setting)));
        keys.groups().forEach((key, group) -> {
            Value.Mapping inner = new Value.Mapping();
            addSettings(group, inner);
            properties.put(key, object(inner, List.of()));
        });
    }

    /** Most settings stand in several kinds of scope, and are described once. */
    private Value setting(Setting<?> setting) {
        String name = Forms.word(setting.level().name()) + "." + setting.key();
        Value.Mapping schema = described(setting.description());
        Value.Mapping form = of(Forms.of(setting));
        // Draft 7 disregards whatever stands beside a reference.
        schema.members()
                .putAll(
                        form.get("$ref") == null
                                ? form.members()
                                : one("allOf", list(List.of(form))).members());
        Object fallback = setting.fallback();
        if (fallback != null && !List.of().equals(fallback) && !Map.of().equals(fallback)) {
            schema.put("default", YamlWriter.value(fallback, Forms.of(setting)));
        }
        definitions.put(name, schema);
        return reference(name);
    }

    private Value.Mapping of(Form form) {
        if (form instanceof Form.ListOf list) {
            return one("type", text("array")).put("items", of(list.element()));
        }
        if (form instanceof Form.MapOf map) {
            return one("type", text("object")).put("additionalProperties", of(map.value()));
        }
        if (form instanceof Form.Choice choice) {
            return one("enum", texts(choice.constants().keySet()));
        }
        if (form instanceof Form.Nested nested) {
            return record(nested);
        }
        if (form instanceof Form.OneOf alternatives) {
            return alternatives(alternatives);
        }
        if (form == Form.Atom.FLAG) {
            return one("type", text("boolean"));
        }
        boolean number = form == Form.Atom.INT || form == Form.Atom.LONG;
        return one("type", number ? text("integer") : texts(List.of("string", "number")));
    }

    private Value.Mapping alternatives(Form.OneOf alternatives) {
        List<Value> any = new ArrayList<>();
        alternatives
                .records()
                .forEach((key, record) ->
                        any.add(one("allOf", list(List.of(record(record)))).put("required", texts(List.of(key)))));
        if (!alternatives.words().isEmpty()) {
            any.add(one("enum", texts(alternatives.words().keySet())));
        }
        return one("anyOf", list(any));
    }

    private Value.Mapping record(Form.Nested nested) {
        String name = nested.type().getName().replace("dev.berth.config.", "").replace('$', '.');
        if (started.add(nested.type())) {
            Form.Fields fields = nested.fields();
            Value.Mapping properties = new Value.Mapping();
            List<String> required = new ArrayList<>();
            fields.keyed().forEach((key, field) -> {
                properties.put(key, of(field.form()));
                if (field.required()) {
                    required.add(key);
                }
            });
            if (fields.derived() != null) {
                properties.put(fields.derived(), described("For information: it follows from the other keys."));
            }
            addSettings(Objects.requireNonNullElse(fields.scope(), Keys.NONE), properties);
            definitions.put(name, object(properties, required));
        }
        return reference(name);
    }

    private static Value.Mapping object(Value.Mapping properties, List<String> required) {
        Value.Mapping object = one("type", text("object")).put("additionalProperties", Value.Scalar.literal(false));
        if (!required.isEmpty()) {
            object.put("required", texts(required));
        }
        return object.put("properties", properties);
    }

    private static Value.Mapping reference(String name) {
        return one("$ref", text("#/definitions/" + name));
    }

    private static Value.Mapping described(String description) {
        return one("description", text(description));
    }

    private static Value.Mapping one(String key, Value value) {
        return new Value.Mapping().put(key, value);
    }

    private static Value text(String text) {
        return Value.Scalar.string(text);
    }

    private static Value texts(Collection<String> texts) {
        return list(texts.stream().map(Schema::text).toList());
    }

    private static Value list(List<Value> items) {
        return new Value.Sequence(items, 0);
    }
}
