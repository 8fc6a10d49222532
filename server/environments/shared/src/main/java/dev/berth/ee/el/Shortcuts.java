package dev.berth.ee.el;

import jakarta.servlet.jsp.JspContext;
import java.io.StringReader;
import java.util.Collection;
import java.util.Map;
import org.apache.el.lang.EvaluationContext;
import org.apache.el.parser.AstAssign;
import org.apache.el.parser.AstDeferredExpression;
import org.apache.el.parser.AstDotSuffix;
import org.apache.el.parser.AstDynamicExpression;
import org.apache.el.parser.AstEmpty;
import org.apache.el.parser.AstIdentifier;
import org.apache.el.parser.AstMethodParameters;
import org.apache.el.parser.AstNotEmpty;
import org.apache.el.parser.AstValue;
import org.apache.el.parser.ELParser;
import org.apache.el.parser.ELParserTreeConstants;
import org.apache.el.parser.Node;
import org.apache.el.parser.ParseException;
import org.apache.el.parser.SimpleNode;
import org.jspecify.annotations.Nullable;

/**
 * Jasper's syntax tree, with quicker nodes for what pages say most: names, their properties, and "empty". These can only
 * give a value, and only where a name is no variable or lambda's argument, and nobody listens or has added a resolver.
 */
final class Shortcuts {
    private Shortcuts() {}

    /** Takes an expression with no lambda, which Jasper has accepted. It is parsed anew, since all apps share Jasper's trees. */
    static Node of(String expression) {
        try {
            Node whole = new ELParser(new StringReader(expression)).CompositeExpression();
            return shortened(whole.jjtGetNumChildren() == 1 ? whole.jjtGetChild(0) : whole);
        } catch (ParseException impossible) {
            throw new IllegalArgumentException(expression, impossible);
        }
    }

    private static Node shortened(Node node) {
        if (node instanceof AstAssign) {
            return node;
        }
        boolean callsMethod = false;
        for (int i = 0; i < node.jjtGetNumChildren(); i++) {
            callsMethod |= node.jjtGetChild(i) instanceof AstMethodParameters;
            node.jjtAddChild(shortened(node.jjtGetChild(i)), i);
        }
        if (node instanceof AstDynamicExpression || node instanceof AstDeferredExpression) {
            return node.jjtGetChild(0);
        } else if (node instanceof AstIdentifier) {
            return new Name(node);
        } else if (node instanceof AstValue && node.jjtGetChild(0) instanceof Name name && !callsMethod) {
            return new Path(name, node);
        } else if (node instanceof AstEmpty || node instanceof AstNotEmpty) {
            return new Emptiness(node);
        }
        return node;
    }

    private static final class Name extends SimpleNode {
        private final Node jaspers;
        private final String name;
        private final int implicit;

        Name(Node jaspers) {
            super(ELParserTreeConstants.JJTIDENTIFIER);
            this.jaspers = jaspers;
            this.name = jaspers.getImage().intern();
            this.implicit = PageElContext.IMPLICIT_NAMES.indexOf(name);
        }

        @Override
        public @Nullable Object getValue(EvaluationContext context) {
            Object found;
            if (context.getELContext() instanceof PageElContext own) {
                found = implicit < 0 ? own.page().findAttribute(name) : own.implicitObject(implicit);
            } else {
                found = implicit < 0 ? ((JspContext) context.getContext(JspContext.class)).findAttribute(name) : null;
            }
            if (found == null) {
                return jaspers.getValue(context);
            }
            context.setPropertyResolved(true);
            return found;
        }
    }

    private static final class Path extends SimpleNode {
        private final Name start;
        private final Node[] keys;
        /** Null for a key in brackets. */
        private final @Nullable Property[] properties;

        Path(Name start, Node jaspers) {
            super(ELParserTreeConstants.JJTVALUE);
            this.start = start;
            this.keys = new Node[jaspers.jjtGetNumChildren() - 1];
            this.properties = new Property[keys.length];
            for (int i = 0; i < keys.length; i++) {
                keys[i] = jaspers.jjtGetChild(i + 1);
                properties[i] = keys[i] instanceof AstDotSuffix ? new Property(keys[i].getImage()) : null;
            }
        }

        @Override
        public @Nullable Object getValue(EvaluationContext context) {
            Object value = start.getValue(context);
            for (int i = 0; i < keys.length && value != null; i++) {
                Property property = properties[i];
                if (property != null) {
                    value = property.of(value, context);
                } else {
                    Object key = keys[i].getValue(context);
                    value = key == null ? null : context.getELResolver().getValue(context, value, key);
                }
            }
            return value;
        }
    }

    /** Jasper's asks of each text that is not empty whether it is a collection or a map, which is slow to deny. */
    private static final class Emptiness extends SimpleNode {
        private final Node operand;
        private final boolean wanted;

        Emptiness(Node jaspers) {
            super(ELParserTreeConstants.JJTEMPTY);
            this.operand = jaspers.jjtGetChild(0);
            this.wanted = jaspers instanceof AstEmpty;
        }

        @Override
        public Object getValue(EvaluationContext context) {
            return isEmpty(operand.getValue(context)) == wanted;
        }

        private static boolean isEmpty(@Nullable Object value) {
            if (value instanceof String text) {
                return text.isEmpty();
            }
            return value == null
                    || (value instanceof Object[] array && array.length == 0)
                    || (value instanceof Collection<?> collection && collection.isEmpty())
                    || (value instanceof Map<?, ?> map && map.isEmpty());
        }
    }
}
