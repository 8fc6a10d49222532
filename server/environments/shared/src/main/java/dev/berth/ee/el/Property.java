package dev.berth.ee.el;

import jakarta.el.ELContext;
import jakarta.el.ELException;
import java.beans.IntrospectionException;
import java.beans.Introspector;
import java.beans.PropertyDescriptor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.text.MessageFormat;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/**
 * One ".name" in an expression, which nearly always meets objects of one class. The resolvers have the first word on that
 * class, and so decide what may be read. Only then does it go straight to the map or the getter.
 */
final class Property {
    /** With no getter, it is either a map or left to the resolvers. */
    private record Way(
            Class<?> type, boolean isMap, @Nullable Method getter) {}

    /** One expression may stand in several pages. Beyond this, the search costs as much as asking the resolvers. */
    private static final int MOST_CLASSES = 4;

    private final String name;
    private volatile Way[] ways = {};

    Property(String name) {
        // A map's keys are most often literals, which then match at the first glance.
        this.name = name.intern();
    }

    @Nullable
    Object of(Object base, ELContext context) {
        for (Way way : ways) {
            if (way.type() == base.getClass()) {
                if (way.isMap()) {
                    return ((Map<?, ?>) base).get(name);
                }
                return way.getter() != null ? get(way.getter(), base, context) : resolve(base, context);
            }
        }
        Object value = resolve(base, context);
        learn(base.getClass());
        return value;
    }

    private @Nullable Object resolve(Object base, ELContext context) {
        return context.getELResolver().getValue(context, base, name);
    }

    private void learn(Class<?> type) {
        Way[] known = ways;
        // A page's first requests may all meet the class at once, and would fill every place with it.
        if (known.length < MOST_CLASSES && Arrays.stream(known).noneMatch(way -> way.type() == type)) {
            Way[] more = Arrays.copyOf(known, known.length + 1);
            more[known.length] = new Way(type, Map.class.isAssignableFrom(type), getterOf(type));
            ways = more;
        }
    }

    private @Nullable Method getterOf(Class<?> type) {
        try {
            String called = switch (StandardResolver.kindOf(type)) {
                case BEAN -> beanGetterOf(type);
                case RECORD -> name;
                case MAP, OTHER -> null;
            };
            Method getter = called == null ? null : type.getMethod(called);
            return getter != null && getter.trySetAccessible() ? getter : null;
        } catch (IntrospectionException | NoSuchMethodException unusual) {
            return null;
        }
    }

    private @Nullable String beanGetterOf(Class<?> type) throws IntrospectionException {
        for (PropertyDescriptor property : Introspector.getBeanInfo(type).getPropertyDescriptors()) {
            if (property.getName().equals(name) && property.getReadMethod() != null) {
                return property.getReadMethod().getName();
            }
        }
        return null;
    }

    private @Nullable Object get(Method getter, Object base, ELContext context) {
        try {
            return getter.invoke(base, (Object[]) null);
        } catch (IllegalAccessException impossible) {
            throw new ELException(impossible);
        } catch (InvocationTargetException failed) {
            throw failure(failed, base.getClass(), context);
        }
    }

    /** Just as the resolver would have put it, since error pages show it and are chosen by it. */
    private ELException failure(InvocationTargetException failed, Class<?> type, ELContext context) {
        Throwable cause = StandardResolver.kindOf(type) == StandardResolver.Kind.RECORD ? failed : failed.getCause();
        if (cause instanceof VirtualMachineError fatal) {
            throw fatal;
        }
        ResourceBundle messages = ResourceBundle.getBundle(
                ELException.class.getPackageName() + ".LocalStrings",
                Objects.requireNonNullElse(context.getLocale(), Locale.getDefault()));
        return new ELException(
                MessageFormat.format(messages.getString("propertyReadError"), type.getName(), name), cause);
    }
}
