package dev.berth.ee.jsp;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.jsp.JspFactory;
import jakarta.servlet.jsp.PageContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.jasper.runtime.JspFactoryImpl;
import org.jspecify.annotations.Nullable;

/** Gives each of Jasper's pooled PageContexts a {@link PageWriter}, which it then keeps. */
public final class PageFactory extends JspFactoryImpl {
    private PageFactory() {}

    /** Before the environment's first app starts, when Jasper would install its own. */
    public static void install() {
        JspFactory.setDefaultFactory(new PageFactory());
    }

    @Override
    public PageContext getPageContext(
            Servlet servlet,
            ServletRequest request,
            ServletResponse response,
            @Nullable String errorPage,
            boolean needsSession,
            int bufferSize,
            boolean autoFlush) {
        PageContext page =
                super.getPageContext(servlet, request, response, errorPage, needsSession, bufferSize, autoFlush);
        if (!(page.getOut() instanceof PageWriter)) {
            PageWriter.giveTo(page);
            try {
                page.initialize(servlet, request, response, errorPage, needsSession, bufferSize, autoFlush);
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
        }
        return page;
    }
}
