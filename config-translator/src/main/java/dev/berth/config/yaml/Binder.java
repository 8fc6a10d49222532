package dev.berth.config.yaml;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Block;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import dev.berth.config.model.SetByMerging;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.model.SettingsBuilder;
import dev.berth.config.syntax.Limit;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Turns values into the model. A faulty value is reported and comes back as null, and the rest is still read. A block that is ignored comes back as null too. */
final class Binder {
    private final String file;
    private final String serverRoot;
    private final Findings findings;
    private final Predicate<Block> keepBlock;
    private int errors;

    Binder(String file, String serverRoot, Findings findings, Predicate<Block> keepBlock) {
        this.file = file;
        this.serverRoot = serverRoot;
        this.findings = findings;
        this.keepBlock = keepBlock;
    }

    @Nullable
    Object bind(Value value, Form form, KeyPath path) {
        Limit.YAML_DEPTH.check(path.depth(), origin(path).position());
        try {
            if (form instanceof Form.ListOf list) {
                return list(value, list.element(), path);
            }
            if (form instanceof Form.MapOf map) {
                return map(mapping(value), map.value(), path);
            }
            if (form instanceof Form.Nested nested) {
                Object record = record(mapping(value), nested.fields(), path);
                return record instanceof Block block && !keepBlock.test(block) ? null : record;
            }
            if (form instanceof Form.OneOf alternatives) {
                return alternative(value, alternatives, path);
            }
            return Scalars.read(value, form, serverRoot);
        } catch (InvalidValueException e) {
            error(path, e.getMessage());
            return null;
        }
    }

    /** Reads the settings among a mapping's keys. {@code others} are the keys that someone else reads. */
    Settings settings(Value.Mapping mapping, Keys keys, Collection<String> others, KeyPath path) {
        SettingsBuilder settings = new SettingsBuilder();
        collect(mapping, keys, others, path, settings);
        return settings.build();
    }

    private void collect(
            Value.Mapping mapping, Keys keys, Collection<String> others, KeyPath path, SettingsBuilder into) {
        mapping.members().forEach((key, member) -> {
            KeyPath at = path.key(key, member);
            Setting<?> setting = keys.settings().get(key);
            Keys group = keys.groups().get(key);
            if (others.contains(key)) {
                return;
            }
            if (setting != null) {
                set(into, setting, bind(member.value(), Forms.of(setting), at), at);
            } else if (group == null) {
                error(at, UnknownKey.explain(key, Setting.concat(List.copyOf(others), keys.names())));
            } else if (member.value() instanceof Value.Mapping inner) {
                collect(inner, group, List.of(), at, into);
            } else {
                error(
                        at,
                        Scalars.mismatch("keys, such as " + group.names().get(0), member.value())
                                .getMessage());
            }
        });
    }

    @SuppressWarnings("unchecked") // The value was bound by the setting's own form.
    private <T> void set(SettingsBuilder into, Setting<T> setting, @Nullable Object value, KeyPath path) {
        if (value != null) {
            into.set(setting, (T) value, origin(path));
        }
    }

    private @Nullable Object list(Value value, Form element, KeyPath path) {
        if (!(value instanceof Value.Sequence sequence)) {
            throw Scalars.mismatch("a list, such as [a, b]", value);
        }
        int before = errors;
        List<Object> items = new ArrayList<>();
        int index = 0;
        for (Value item : sequence.items()) {
            Object bound = bind(item, element, path.item(index++, item));
            if (bound != null) {
                items.add(bound);
            }
        }
        return errors == before ? List.copyOf(items) : null;
    }

    private @Nullable Object map(Value.Mapping mapping, Form form, KeyPath path) {
        int before = errors;
        Map<String, Object> map = new LinkedHashMap<>();
        mapping.members().forEach((key, member) -> {
            Object bound = bind(member.value(), form, path.key(key, member));
            if (bound != null) {
                map.put(key, bound);
            }
        });
        return errors == before ? Collections.unmodifiableMap(map) : null;
    }

    private @Nullable Object alternative(Value value, Form.OneOf alternatives, KeyPath path) {
        if (value instanceof Value.Scalar word && !alternatives.words().isEmpty()) {
            return Scalars.word(word.text(), alternatives.words());
        }
        Value.Mapping mapping = mapping(value);
        Set<String> keys = mapping.members().keySet();
        List<Form.Fields> candidates = keys.stream()
                .map(alternatives.records()::get)
                .filter(Objects::nonNull)
                .map(Form.Nested::fields)
                .toList();
        if (candidates.isEmpty()) {
            Set<String> telling = alternatives.records().keySet();
            String hint = keys.stream()
                    .map(key -> Nearest.hint(key, telling))
                    .filter(text -> !text.isEmpty())
                    .findFirst()
                    .orElse("");
            throw new InvalidValueException("needs one of the keys " + String.join(", ", telling) + hint);
        }
        // One alternative's first key may be a later key of another.
        Form.Fields best = candidates.stream()
                .filter(fields -> fields.keyed().keySet().containsAll(keys))
                .findFirst()
                .orElse(candidates.get(0));
        return record(mapping, best, path);
    }

    private @Nullable Object record(Value.Mapping mapping, Form.Fields fields, KeyPath path) {
        int before = errors;
        List<String> own = new ArrayList<>(fields.keyed().keySet());
        if (fields.derived() != null) {
            own.add(fields.derived());
        }
        Settings settings = settings(mapping, Objects.requireNonNullElse(fields.scope(), Keys.NONE), own, path);
        @Nullable Object[] arguments = new Object[fields.components().size()];
        for (int i = 0; i < arguments.length; i++) {
            RecordComponent component = fields.components().get(i);
            Form.Field field = fields.keyed().get(component.getName());
            if (field != null) {
                arguments[i] = field(mapping, component.getName(), field, path);
            } else if (component.isAnnotationPresent(SetByMerging.class)) {
                arguments[i] = false;
            } else {
                arguments[i] = component.getType() == Origin.class ? origin(path) : settings;
            }
        }
        return errors == before ? Forms.call(() -> fields.constructor().newInstance(arguments)) : null;
    }

    private @Nullable Object field(Value.Mapping mapping, String key, Form.Field field, KeyPath path) {
        Value.Member member = mapping.members().get(key);
        // Only the word itself stands for nothing: a value left blank may be a condition that was forgotten.
        boolean nothing = member == null
                || (member.value() instanceof Value.Scalar scalar
                        && scalar.plain()
                        && scalar.text().equals("null"));
        if (member != null && !nothing) {
            return bind(member.value(), field.form(), path.key(key, member));
        }
        if (field.required()) {
            error(path, "needs a value for " + key);
        }
        return field.absent();
    }

    private static Value.Mapping mapping(Value value) {
        if (value instanceof Value.Mapping mapping) {
            return mapping;
        }
        throw Scalars.mismatch("keys with values", value);
    }

    private Origin origin(KeyPath path) {
        return new Origin(new Position(file, path.line()));
    }

    private void error(KeyPath path, String problem) {
        findings.error(origin(path), path + ": " + problem);
        Limit.ERRORS.check(++errors, origin(path).position());
    }
}
