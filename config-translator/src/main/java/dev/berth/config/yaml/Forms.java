package dev.berth.config.yaml;

import dev.berth.config.model.Origin;
import dev.berth.config.model.SetByMerging;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Textual;
import dev.berth.config.vhost.Listener;
import dev.berth.config.vhost.Site;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Derives each type's {@link Form} by reflection, when it is first needed. */
final class Forms {
    static final String BINDINGS_KEY = "virtualHosts";
    static final String CONNECTOR_KEY = "name";

    private static final Map<Class<?>, String> DERIVED =
            Map.of(Site.class, BINDINGS_KEY, Listener.class, CONNECTOR_KEY);
    private static final Map<Class<?>, Object> ZEROS =
            Map.of(boolean.class, false, int.class, 0, long.class, 0L, List.class, List.of(), Map.class, Map.of());

    private static final Map<Setting<?>, Form> SETTINGS = new ConcurrentHashMap<>();
    private static final Map<Class<?>, Form.Fields> RECORDS = new ConcurrentHashMap<>();

    private Forms() {}

    static Form of(Setting<?> setting) {
        return SETTINGS.computeIfAbsent(setting, Forms::derive);
    }

    static Form.Fields fields(Class<?> type) {
        return RECORDS.computeIfAbsent(type, Forms::describe);
    }

    /** FOLLOW_SYM_LINKS and FollowSymLinks both become follow-sym-links. */
    static String word(String name) {
        return name.replaceAll("(?<=[a-z])(?=[A-Z])", "-").replace('_', '-').toLowerCase(Locale.ROOT);
    }

    /** Calls into the model. What the model's own code throws comes out as it is. */
    static <T> T call(Callable<T> reflective) {
        try {
            return reflective.call();
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
        } catch (Exception e) {
            throw new IllegalStateException("The model breaks the conventions of YAML", e);
        }
    }

    private static Form derive(Setting<?> setting) {
        Form element = of(setting.type().element(), FileKeys.namesFile(setting));
        return switch (setting.type().shape()) {
            case SINGLE -> element;
            case LIST -> new Form.ListOf(element);
            case MAP -> new Form.MapOf(element);
        };
    }

    private static Form of(Type type, boolean fileName) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            Form element = of(arguments[arguments.length - 1], fileName);
            if (generic.getRawType() == List.class) {
                return new Form.ListOf(element);
            }
            if (generic.getRawType() == Map.class && arguments[0] == String.class) {
                return new Form.MapOf(element);
            }
        } else if (type == String.class) {
            return fileName ? Form.Atom.FILE_NAME : Form.Atom.TEXT;
        } else if (type == boolean.class || type == Boolean.class) {
            return Form.Atom.FLAG;
        } else if (type == int.class || type == Integer.class) {
            return Form.Atom.INT;
        } else if (type == long.class || type == Long.class) {
            return Form.Atom.LONG;
        } else if (type instanceof Class<?> own) {
            return of(own);
        }
        throw new IllegalStateException("YAML has no form for " + type);
    }

    static Form of(Class<?> type) {
        if (Textual.class.isAssignableFrom(type)) {
            return new Form.Parsed(call(() -> type.getMethod("parse", String.class)));
        }
        if (type.isRecord()) {
            return new Form.Nested(type);
        }
        Form.OneOf alternatives = new Form.OneOf(new LinkedHashMap<>(), new LinkedHashMap<>());
        collect(type, alternatives);
        return type.isEnum() ? new Form.Choice(alternatives.words()) : alternatives;
    }

    private static void collect(Class<?> type, Form.OneOf into) {
        if (type.isEnum()) {
            for (Object constant : type.getEnumConstants()) {
                into.words().put(word(((Enum<?>) constant).name()), constant);
            }
        } else if (type.isRecord() && type.getRecordComponents().length == 0) {
            into.words()
                    .put(
                            word(type.getSimpleName()),
                            call(() -> type.getConstructor().newInstance()));
        } else if (type.isRecord()) {
            String key = type.getRecordComponents()[0].getName();
            Form.Nested other = into.records().put(key, new Form.Nested(type));
            if (other != null && other.type() != type) {
                throw new IllegalStateException(type + " and " + other.type() + " both start with " + key);
            }
        } else if (type.isSealed()) {
            Arrays.stream(type.getPermittedSubclasses())
                    .sorted(Comparator.comparing(Class::getName))
                    .forEach(alternative -> collect(alternative, into));
        } else {
            throw new IllegalStateException("YAML has no form for " + type);
        }
    }

    private static Form.Fields describe(Class<?> type) {
        List<RecordComponent> components = List.of(type.getRecordComponents());
        Map<String, Form.Field> keyed = new LinkedHashMap<>();
        Keys scope = null;
        for (RecordComponent component : components) {
            if (component.getType() == Settings.class) {
                scope = type == Site.class ? Keys.SITE : Keys.SECTION;
            } else if (component.getType() != Origin.class && !component.isAnnotationPresent(SetByMerging.class)) {
                keyed.put(component.getName(), field(component));
            }
        }
        Class<?>[] types = components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new);
        return new Form.Fields(call(() -> type.getConstructor(types)), components, keyed, scope, DERIVED.get(type));
    }

    private static Form.Field field(RecordComponent component) {
        Form form = of(component.getGenericType(), FileKeys.namesFile(component));
        Method accessor = component.getAccessor();
        if (component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
            return new Form.Field(accessor, form, false, null);
        }
        // Text has no zero here: a forgotten path must not turn into an empty one.
        Object zero = ZEROS.get(component.getType());
        return new Form.Field(accessor, form, zero == null, zero);
    }
}
