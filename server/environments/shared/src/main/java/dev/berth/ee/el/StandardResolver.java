package dev.berth.ee.el;

import dev.berth.ee.Api;
import jakarta.el.BeanELResolver;
import jakarta.el.ELClass;
import jakarta.el.ELContext;
import jakarta.el.ELResolver;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.stream.Stream;
import org.apache.jasper.el.JasperELResolver;
import org.jspecify.annotations.Nullable;

/** Jasper's chain of a dozen resolvers, which it spares the walk where it is known which of them would answer. */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class StandardResolver extends JasperELResolver {
    enum Kind {
        MAP,
        BEAN,
        RECORD,
        OTHER
    }

    /** Finding that an object does not implement an interface is slow, and the chain would ask of several. */
    private static final ClassValue<Kind> KINDS = new Kinds();

    private final BeanELResolver beans = new BeanELResolver();
    private volatile boolean extended;

    StandardResolver(ELResolver streams) {
        super(List.of(), streams);
        this.extended = false;
    }

    /** Some frameworks cast a page's resolver and add theirs, which then comes last. */
    @Override
    public synchronized void add(ELResolver resolver) {
        super.add(resolver);
        extended = true;
    }

    boolean isExtended() {
        return extended;
    }

    @Override
    public @Nullable Object convertToType(ELContext context, @Nullable Object value, Class type) {
        // None of the standard resolvers converts.
        if (extended) {
            return super.convertToType(context, value, type);
        }
        context.setPropertyResolved(false);
        return null;
    }

    @Override
    public @Nullable Object getValue(ELContext context, @Nullable Object base, Object property) {
        if (base == null) {
            return super.getValue(context, null, property);
        }
        return switch (kindOf(base.getClass())) {
            case MAP -> {
                context.setPropertyResolved(base, property);
                yield ((Map<?, ?>) base).get(property);
            }
            case BEAN -> beanProperty(context, base, property);
            case RECORD, OTHER -> super.getValue(context, base, property);
        };
    }

    static Kind kindOf(Class<?> type) {
        return KINDS.get(type);
    }

    private @Nullable Object beanProperty(ELContext context, Object bean, Object property) {
        context.setPropertyResolved(false);
        return beans.getValue(context, bean, property);
    }

    private static final class Kinds extends ClassValue<Kind> {
        @Override
        protected Kind computeValue(Class<?> type) {
            if (Map.class.isAssignableFrom(type)) {
                return Kind.MAP;
            }
            boolean hasOwnResolver = type.isArray()
                    || Stream.of(List.class, ResourceBundle.class, ELClass.class)
                            .anyMatch(special -> special.isAssignableFrom(type));
            if (hasOwnResolver) {
                return Kind.OTHER;
            }
            return type.isRecord() && Api.JAKARTA ? Kind.RECORD : Kind.BEAN;
        }
    }
}
