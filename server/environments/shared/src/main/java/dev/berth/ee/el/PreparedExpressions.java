package dev.berth.ee.el;

import jakarta.el.ELContext;
import jakarta.el.ELResolver;
import jakarta.el.ExpressionFactory;
import jakarta.el.FunctionMapper;
import jakarta.el.MethodExpression;
import jakarta.el.ValueExpression;
import jakarta.el.VariableMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.el.lang.ExpressionBuilder;
import org.apache.el.parser.AstFunction;
import org.apache.el.parser.AstIdentifier;
import org.apache.el.parser.Node;
import org.apache.jasper.runtime.ProtectedFunctionMapper;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an app's expressions ready to be evaluated. Jasper keeps only their syntax trees, and walks one at each use to
 * bind its variables and functions. An expression that binds no variable, and the same functions, comes out the same.
 */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class PreparedExpressions extends ExpressionFactory {
    /** An app may make expressions up as it runs. */
    private static final int MOST_OF_A_TYPE = 5_000;

    private final ExpressionFactory jaspers;
    private final Map<Class<?>, Map<String, Prepared>> byType = new ConcurrentHashMap<>();

    PreparedExpressions(ExpressionFactory jaspers) {
        this.jaspers = jaspers;
    }

    @Override
    public ValueExpression createValueExpression(ELContext context, @Nullable String text, @Nullable Class type) {
        Map<String, Prepared> known = type == null || text == null ? null : byType.get(type);
        Prepared prepared = known == null ? null : known.get(text);
        if (prepared != null && prepared.suits(context)) {
            return prepared.expression;
        }
        ValueExpression made = jaspers.createValueExpression(context, text, type);
        if (prepared == null) {
            keep(made, context);
        }
        return made;
    }

    private void keep(ValueExpression made, ELContext context) {
        Prepared prepared = new Prepared(made, context.getFunctionMapper());
        if (prepared.suits(context)) {
            Map<String, Prepared> known =
                    byType.computeIfAbsent(made.getExpectedType(), first -> new ConcurrentHashMap<>());
            if (known.size() >= MOST_OF_A_TYPE) {
                known.clear();
            }
            known.put(made.getExpressionString(), prepared);
        }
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

    private static final class Prepared {
        final ValueExpression expression;
        private final String[] names;
        private final boolean callsFunctions;
        // Only a compiled page's own is sure never to change.
        private final @Nullable ProtectedFunctionMapper functions;

        Prepared(ValueExpression expression, @Nullable FunctionMapper mapper) {
            List<String> found = new ArrayList<>();
            this.expression = expression;
            this.callsFunctions = collect(ExpressionBuilder.createNode(expression.getExpressionString()), found);
            this.names = found.toArray(String[]::new);
            this.functions = callsFunctions && mapper instanceof ProtectedFunctionMapper pages ? pages : null;
        }

        /** Adds the names that could be variables, and returns whether there is a function. */
        private static boolean collect(Node node, List<String> names) {
            if (node instanceof AstFunction function) {
                names.add(function.getLocalName());
            } else if (node instanceof AstIdentifier) {
                names.add(node.getImage());
            }
            boolean calls = node instanceof AstFunction;
            for (int i = 0; i < node.jjtGetNumChildren(); i++) {
                calls |= collect(node.jjtGetChild(i), names);
            }
            return calls;
        }

        boolean suits(ELContext context) {
            VariableMapper variables = context.getVariableMapper();
            if (variables == null
                    || (callsFunctions && (functions == null || !functions.equals(context.getFunctionMapper())))) {
                return false;
            }
            for (String name : names) {
                if (variables.resolveVariable(name) != null) {
                    return false;
                }
            }
            return true;
        }
    }
}
