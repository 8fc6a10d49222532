package dev.berth.ee.el;

import jakarta.el.ELContextListener;
import jakarta.el.ELResolver;
import jakarta.el.ExpressionFactory;
import jakarta.servlet.jsp.JspContext;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.el.ExpressionFactoryImpl;
import org.apache.jasper.el.ELContextImpl;
import org.apache.jasper.runtime.JspApplicationContextImpl;

/** What the pages of one app share. One that extends the language, or brings its own, gets Jasper's ELContext. */
public final class PageLanguage extends JspApplicationContextImpl {
    /** The attribute of the ServletContext in which Jasper looks for it. */
    public static final String ATTRIBUTE = "org.apache.jasper.runtime.JspApplicationContextImpl";

    private final ExpressionFactory factory;
    private final StandardResolver resolver;
    private final Set<Imports.Search> inVain = ConcurrentHashMap.newKeySet();
    private volatile boolean standard;
    private volatile boolean used;

    public PageLanguage() {
        ExpressionFactory found = super.getExpressionFactory();
        this.standard = found.getClass() == ExpressionFactoryImpl.class;
        this.factory = standard ? new PreparedExpressions(found) : found;
        this.resolver = new StandardResolver(found.getStreamELResolver());
    }

    @Override
    public ExpressionFactory getExpressionFactory() {
        return factory;
    }

    @Override
    public void addELResolver(ELResolver added) {
        if (used) {
            throw new IllegalStateException("cannot add an ELResolver, as a page has evaluated an expression");
        }
        super.addELResolver(added);
        standard = false;
    }

    @Override
    public void addELContextListener(ELContextListener listener) {
        super.addELContextListener(listener);
        standard = false;
    }

    @Override
    public ELContextImpl createELContext(JspContext page) {
        if (!used) {
            used = true;
        }
        return standard ? new PageElContext(page, resolver, factory, inVain) : super.createELContext(page);
    }
}
