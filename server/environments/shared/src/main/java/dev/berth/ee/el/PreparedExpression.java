package dev.berth.ee.el;

import jakarta.el.ELContext;
import jakarta.el.FunctionMapper;
import jakarta.el.ValueExpression;
import jakarta.el.ValueReference;
import jakarta.el.VariableMapper;
import java.util.ArrayList;
import java.util.List;
import org.apache.el.lang.ExpressionBuilder;
import org.apache.el.parser.AstFunction;
import org.apache.el.parser.AstIdentifier;
import org.apache.el.parser.AstLambdaExpression;
import org.apache.el.parser.Node;
import org.apache.jasper.runtime.ProtectedFunctionMapper;
import org.jspecify.annotations.Nullable;

/** An expression of Jasper's that binds no variable. Where it may, it finds its value by {@link Shortcuts}. */
@SuppressWarnings({"rawtypes", "unchecked", "serial"})
final class PreparedExpression extends ValueExpression {
    private final ValueExpression jaspers;
    private final Class<?> type;
    /** Those that could be variables. */
    private final String[] names;

    private final boolean callsFunctions;
    private final boolean hasLambda;
    // Only a compiled page's own is sure never to change.
    private final @Nullable ProtectedFunctionMapper functions;
    /** Made at the first use, since many that are prepared turn out not to suit. */
    private volatile @Nullable Node shortcuts;

    PreparedExpression(ValueExpression jaspers, @Nullable FunctionMapper mapper) {
        List<String> found = new ArrayList<>();
        boolean function = false;
        boolean lambda = false;
        for (Node node : collect(ExpressionBuilder.createNode(jaspers.getExpressionString()), new ArrayList<>())) {
            if (node instanceof AstIdentifier) {
                found.add(node.getImage());
            } else if (node instanceof AstFunction call) {
                found.add(call.getLocalName());
                function = true;
            }
            lambda |= node instanceof AstLambdaExpression;
        }
        this.jaspers = jaspers;
        this.type = jaspers.getExpectedType();
        this.names = found.toArray(String[]::new);
        this.callsFunctions = function;
        this.hasLambda = lambda;
        this.functions = function && mapper instanceof ProtectedFunctionMapper pages ? pages : null;
    }

    private static List<Node> collect(Node tree, List<Node> nodes) {
        nodes.add(tree);
        for (int i = 0; i < tree.jjtGetNumChildren(); i++) {
            collect(tree.jjtGetChild(i), nodes);
        }
        return nodes;
    }

    /** Whether Jasper would make the same expression in this context. */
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

    /** A framework's context allows no short cuts, and only Jasper's own expression equals a stored copy of itself. */
    ValueExpression madeFor(ELContext context) {
        return PageElContext.behind(context) == null ? jaspers : this;
    }

    @Override
    public @Nullable Object getValue(ELContext context) {
        PageElContext page = PageElContext.behind(context);
        if (page == null || hasLambda || !page.allowsShortcuts()) {
            return jaspers.getValue(context);
        }
        Node tree = shortcuts;
        if (tree == null) {
            tree = Shortcuts.of(getExpressionString());
            shortcuts = tree;
        }
        return page.convertToType(tree.getValue(page.evaluation(context, functions)), type);
    }

    @Override
    public void setValue(ELContext context, @Nullable Object value) {
        jaspers.setValue(context, value);
    }

    @Override
    public boolean isReadOnly(ELContext context) {
        return jaspers.isReadOnly(context);
    }

    @Override
    public @Nullable Class<?> getType(ELContext context) {
        return jaspers.getType(context);
    }

    @Override
    public @Nullable ValueReference getValueReference(ELContext context) {
        return jaspers.getValueReference(context);
    }

    @Override
    public Class<?> getExpectedType() {
        return type;
    }

    @Override
    public String getExpressionString() {
        return jaspers.getExpressionString();
    }

    @Override
    public boolean isLiteralText() {
        return jaspers.isLiteralText();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PreparedExpression prepared && jaspers.equals(prepared.jaspers);
    }

    @Override
    public int hashCode() {
        return jaspers.hashCode();
    }

    @Override
    public String toString() {
        return jaspers.toString();
    }

    /** In a session it is stored as Jasper's, which any container can read. */
    private Object writeReplace() {
        return jaspers;
    }
}
