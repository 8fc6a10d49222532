package dev.berth.ee.el;

import jakarta.el.ExpressionFactory;
import jakarta.el.ImportHandler;
import jakarta.el.LambdaExpression;
import jakarta.servlet.jsp.JspContext;
import java.util.Set;
import org.apache.el.parser.AstIdentifier;
import org.apache.jasper.el.ELContextImpl;
import org.jspecify.annotations.Nullable;

/** One run of one page. What is asked of it for each name in an expression is in fields, and not in a map. */
@SuppressWarnings({"rawtypes", "unchecked"})
public final class PageElContext extends ELContextImpl {
    private final StandardResolver resolver;
    private final ExpressionFactory factory;
    private final Imports imports;
    private Object page;
    private @Nullable Object nameStandsAlone;

    PageElContext(JspContext page, StandardResolver resolver, ExpressionFactory factory, Set<Imports.Search> inVain) {
        super(resolver);
        this.page = page;
        this.resolver = resolver;
        this.factory = factory;
        this.imports = new Imports(inVain);
    }

    @Override
    public void putContext(Class key, Object value) {
        if (key == AstIdentifier.class) {
            nameStandsAlone = value;
        } else if (key == JspContext.class) {
            page = value;
        } else {
            super.putContext(key, value);
        }
    }

    @Override
    public @Nullable Object getContext(Class key) {
        if (key == JspContext.class) {
            return page;
        }
        return key == AstIdentifier.class ? nameStandsAlone : super.getContext(key);
    }

    @Override
    public ImportHandler getImportHandler() {
        return imports;
    }

    @Override
    public @Nullable Object convertToType(@Nullable Object value, Class type) {
        if (value instanceof LambdaExpression || resolver.mayConvert()) {
            return super.convertToType(value, type);
        }
        return value != null && value.getClass() == type ? value : factory.coerceToType(value, type);
    }
}
