package dev.berth.config.yaml;

import dev.berth.config.model.Configuration;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.model.SetByMerging;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.model.SettingsBuilder;
import dev.berth.config.section.Section;
import dev.berth.config.section.SectionSettings;
import dev.berth.config.text.InvalidValueException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes configurations out of every feature's settings, knowing only their forms. */
final class RandomModel {
    private static final List<String> PIECES = List.of(
            "a",
            "b.test",
            "/",
            "/srv/www",
            " ",
            ":",
            ": ",
            " #",
            "-",
            "- ",
            "*",
            "?",
            "'",
            "\"",
            "\\",
            ",",
            "[",
            "]",
            "{",
            "}",
            "\n",
            "\r",
            "\t",
            "\u0000",
            "\u007f",
            "\u00e9",
            "\u00c3\u00a9",
            "\u00c2\u0085",
            "\u00e2\u0080\u00a8",
            "\u00f0\u009f\u0098\u0080",
            "\u00ef\u00bb\u00bf",
            "null",
            "~",
            "true",
            "no",
            "1",
            "0x1f",
            "1e3",
            "<<",
            "&",
            "!",
            "%",
            "@",
            "|",
            ">",
            "...",
            "---",
            "x".repeat(1100));

    /** What the model's own types are likely to accept. */
    private static final List<String> PLAUSIBLE = List.of(
            "a",
            "a.test",
            "/",
            "/a",
            "*:80",
            "127.0.0.1:443",
            "[::1]:8080",
            "^/(.*)$",
            "true",
            "%{HTTP_HOST} == 'a'",
            "20",
            "20-40,MinRate=500",
            "All",
            "None",
            "GET",
            "10.0.0.0/8",
            "L",
            "A60",
            "access plus 1 day",
            "TLSv1.3",
            "HIGH",
            "h2",
            "https",
            "http://127.0.0.1:8080/",
            "warn",
            "%h %r",
            "file",
            "404");

    private static final int ATTEMPTS = 30;
    private static final int DEPTH = 7;

    private final Random random;

    RandomModel(long seed) {
        random = new Random(seed);
    }

    Configuration configuration() {
        return new Configuration(pick(List.of(Dialect.values())), "/" + text(), settings(Keys.MAIN, 0));
    }

    static List<Setting<?>> settingsOf(Keys keys) {
        List<Setting<?>> all = new ArrayList<>(keys.settings().values());
        keys.groups().values().forEach(group -> all.addAll(settingsOf(group)));
        return all;
    }

    private Settings settings(Keys keys, int depth) {
        SettingsBuilder settings = new SettingsBuilder();
        for (Setting<?> setting : settingsOf(keys)) {
            if (random.nextInt(depth == 0 ? 4 : 25) == 0) {
                set(settings, setting, depth);
            }
        }
        return settings.build();
    }

    @SuppressWarnings("unchecked") // The value is made to the setting's own form.
    private <T> void set(SettingsBuilder settings, Setting<T> setting, int depth) {
        try {
            Object value = value(Forms.of(setting), depth + 1);
            if (setting.equals(SectionSettings.DIRECTORIES)) {
                value = ((List<Section>) value)
                        .stream().map(RandomModel::atPlainFolder).toList();
            }
            settings.set(setting, (T) value, Origin.DEFAULT);
        } catch (InvalidValueException noneFound) {
            // The setting stays out of this model; the test checks that few always do.
        }
    }

    private static Section atPlainFolder(Section section) {
        return section.path() == null ? section : new Section("/srv", null, section.settings(), Origin.DEFAULT);
    }

    private Object value(Form form, int depth) {
        for (int attempt = 1; ; attempt++) {
            try {
                return attempt(form, depth);
            } catch (InvalidValueException e) {
                if (attempt
                        == (form instanceof Form.Parsed
                                ? 5 * ATTEMPTS
                                : form instanceof Form.Nested && depth < DEPTH ? ATTEMPTS : 1)) {
                    throw e;
                }
            }
        }
    }

    private Object attempt(Form form, int depth) {
        int size = depth > DEPTH ? 0 : random.nextInt(3);
        if (form instanceof Form.ListOf list) {
            return Stream.generate(() -> value(list.element(), depth + 1))
                    .limit(size)
                    .toList();
        }
        if (form instanceof Form.MapOf map) {
            Map<String, Object> entries = new LinkedHashMap<>();
            IntStream.range(0, size).forEach(i -> entries.put(text(), value(map.value(), depth + 1)));
            return entries;
        }
        if (form instanceof Form.OneOf alternatives) {
            List<Object> all = new ArrayList<>(alternatives.words().values());
            all.addAll(alternatives.records().values());
            Object chosen = pick(all);
            return chosen instanceof Form.Nested nested ? value(nested, depth) : chosen;
        }
        if (form instanceof Form.Nested nested) {
            return record(nested.fields(), depth);
        }
        if (form instanceof Form.Choice choice) {
            return pick(List.copyOf(choice.constants().values()));
        }
        if (form instanceof Form.Parsed parsed) {
            return Forms.call(() -> parsed.parse().invoke(null, text()));
        }
        return switch ((Form.Atom) form) {
            case TEXT -> text();
            case FILE_NAME -> "/" + text();
            case FLAG -> random.nextBoolean();
            case INT -> pick(List.of(0, 1, -1, 302, Integer.MAX_VALUE));
            case LONG -> pick(List.of(0L, 1L, 5000L, Long.MIN_VALUE));
        };
    }

    private Object record(Form.Fields fields, int depth) {
        List<Object> arguments = new ArrayList<>();
        for (RecordComponent component : fields.components()) {
            Form.Field field = fields.keyed().get(component.getName());
            if (component.isAnnotationPresent(SetByMerging.class)) {
                arguments.add(false);
            } else if (field == null) {
                arguments.add(component.getType() == Origin.class ? Origin.DEFAULT : settings(fields.scope(), depth));
            } else {
                arguments.add(
                        field.required() || random.nextBoolean() ? value(field.form(), depth + 1) : field.absent());
            }
        }
        return Forms.call(() -> fields.constructor().newInstance(arguments.toArray()));
    }

    private String text() {
        return random.nextBoolean()
                ? pick(PLAUSIBLE)
                : Stream.generate(() -> pick(PIECES)).limit(random.nextInt(4)).collect(Collectors.joining());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
