package dev.berth.ee.el;

import jakarta.el.ELContext;
import jakarta.el.ELResolver;
import jakarta.el.ExpressionFactory;
import jakarta.el.MethodExpression;
import jakarta.el.ValueExpression;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an app's expressions ready to be evaluated. Jasper keeps only their syntax trees, and walks one at each use to
 * bind its variables and functions. An expression that binds no variable, and the same functions, comes out the same.
 */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class PreparedExpressions extends ExpressionFactory {
    /** An app may make expressions up as it runs. */
    private static final int MOST_TEXTS = 10_000;

    private static final PreparedExpression[] NONE = {};

    private final ExpressionFactory jaspers;
    /** One for each type that the text is wanted as. */
    private final Map<String, PreparedExpression[]> byText = new ConcurrentHashMap<>();

    PreparedExpressions(ExpressionFactory jaspers) {
        this.jaspers = jaspers;
    }

    @Override
    public ValueExpression createValueExpression(ELContext context, @Nullable String text, @Nullable Class type) {
        if (text == null) {
            return jaspers.createValueExpression(context, text, type);
        }
        for (PreparedExpression prepared : byText.getOrDefault(text, NONE)) {
            if (prepared.getExpectedType() == type) {
                return prepared.suits(context)
                        ? prepared.madeFor(context)
                        : jaspers.createValueExpression(context, text, type);
            }
        }
        return prepare(jaspers.createValueExpression(context, text, type), context);
    }

    private ValueExpression prepare(ValueExpression made, ELContext context) {
        PreparedExpression prepared = new PreparedExpression(made, context.getFunctionMapper());
        if (!prepared.suits(context)) {
            return made;
        }
        if (byText.size() >= MOST_TEXTS) {
            byText.clear();
        }
        PreparedExpression[] known = byText.getOrDefault(made.getExpressionString(), NONE);
        PreparedExpression[] more = Arrays.copyOf(known, known.length + 1);
        more[known.length] = prepared;
        byText.put(made.getExpressionString(), more);
        return prepared.madeFor(context);
    }

    @Override
    public ValueExpression createValueExpression(Object instance, Class type) {
        return jaspers.createValueExpression(instance, type);
    }

    @Override
    public MethodExpression createMethodExpression(ELContext context, String text, Class result, Class[] parameters) {
        return jaspers.createMethodExpression(context, text, result, parameters);
    }

    @Override
    public Object coerceToType(@Nullable Object value, Class type) {
        return jaspers.coerceToType(value, type);
    }

    @Override
    public ELResolver getStreamELResolver() {
        return jaspers.getStreamELResolver();
    }
}
