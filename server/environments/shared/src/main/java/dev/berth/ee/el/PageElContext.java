package dev.berth.ee.el;

import jakarta.el.ELContext;
import jakarta.el.EvaluationListener;
import jakarta.el.ExpressionFactory;
import jakarta.el.FunctionMapper;
import jakarta.el.ImportHandler;
import jakarta.el.LambdaExpression;
import jakarta.servlet.jsp.JspContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.el.lang.EvaluationContext;
import org.apache.el.parser.AstIdentifier;
import org.apache.jasper.el.ELContextImpl;
import org.apache.jasper.runtime.JspContextWrapper;
import org.jspecify.annotations.Nullable;

/** One run of one page. What is asked of it for each name in an expression is in fields, and not in a map. */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class PageElContext extends ELContextImpl {
    static final List<String> IMPLICIT_NAMES = List.of(
            "pageContext",
            "pageScope",
            "requestScope",
            "sessionScope",
            "applicationScope",
            "param",
            "paramValues",
            "header",
            "headerValues",
            "initParam",
            "cookie");

    private final StandardResolver resolver;
    private final ExpressionFactory factory;
    private final Imports imports;
    private final @Nullable Object[] implicitObjects = new Object[IMPLICIT_NAMES.size()];
    private final EvaluationContext plain = new EvaluationContext(this, null, null);
    private JspContext page;
    private int lambdaDepth;
    private boolean hasListener;
    private @Nullable Object nameStandsAlone;

    PageElContext(JspContext page, StandardResolver resolver, ExpressionFactory factory, Set<Imports.Search> inVain) {
        super(resolver);
        this.page = page;
        this.resolver = resolver;
        this.factory = factory;
        this.imports = new Imports(inVain);
    }

    /** That of a page, given its own or a tag file's. Null for any other, such as one that a framework has made. */
    static @Nullable PageElContext behind(ELContext context) {
        if (context instanceof PageElContext own) {
            return own;
        }
        return context.getContext(JspContext.class) instanceof JspContextWrapper tagFile
                        && context.equals(tagFile.getELContext())
                ? (PageElContext) context.getContext(PageElContext.class)
                : null;
    }

    boolean allowsShortcuts() {
        return lambdaDepth == 0 && !hasListener && !resolver.isExtended();
    }

    /** For an expression with no variable and no lambda, which leaves nothing in it. */
    EvaluationContext evaluation(ELContext context, @Nullable FunctionMapper functions) {
        return functions == null && context instanceof PageElContext
                ? plain
                : new EvaluationContext(context, functions, null);
    }

    JspContext page() {
        return page;
    }

    /** Takes an index of {@link #IMPLICIT_NAMES}. */
    @Nullable
    Object implicitObject(int index) {
        if (implicitObjects[index] == null) {
            implicitObjects[index] = resolver.getValue(this, null, IMPLICIT_NAMES.get(index));
        }
        return implicitObjects[index];
    }

    @Override
    public void addEvaluationListener(EvaluationListener listener) {
        hasListener = true;
        super.addEvaluationListener(listener);
    }

    @Override
    public void enterLambdaScope(Map<String, Object> arguments) {
        super.enterLambdaScope(arguments);
        lambdaDepth++;
    }

    @Override
    public void exitLambdaScope() {
        super.exitLambdaScope();
        lambdaDepth--;
    }

    @Override
    public void putContext(Class key, Object value) {
        if (key == AstIdentifier.class) {
            nameStandsAlone = value;
        } else if (key == JspContext.class) {
            turnTo((JspContext) value);
        } else {
            super.putContext(key, value);
        }
    }

    private void turnTo(JspContext other) {
        if (!other.equals(page)) {
            page = other;
            Arrays.fill(implicitObjects, null);
        }
    }

    @Override
    public @Nullable Object getContext(Class key) {
        if (key == JspContext.class) {
            return page;
        } else if (key == PageElContext.class) {
            return this;
        }
        return key == AstIdentifier.class ? nameStandsAlone : super.getContext(key);
    }

    @Override
    public ImportHandler getImportHandler() {
        return imports;
    }

    @Override
    public @Nullable Object convertToType(@Nullable Object value, Class type) {
        if (value instanceof LambdaExpression || resolver.isExtended()) {
            return super.convertToType(value, type);
        }
        return type == Object.class || (value != null && value.getClass() == type)
                ? value
                : factory.coerceToType(value, type);
    }
}
