package dev.berth.ee;

import dev.berth.ee.files.FileServlet;
import dev.berth.ee.filters.TomcatFilters;
import jakarta.servlet.Filter;
import java.util.Objects;
import org.eclipse.jetty.ee11.servlet.FilterHolder;
import org.eclipse.jetty.ee11.servlet.ServletHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.ee11.servlet.Source;

/** Keeps an app's servlets and filters, with Berth's own in the place of the classes that only Tomcat has. */
public abstract class Servlets extends ServletHandler {
    private static final String TOMCATS_FILE_SERVLET = "org.apache.catalina.servlets.DefaultServlet";
    private static final String JASPER = "org.apache.jasper.servlet.JspServlet";

    protected final AppContainer container;

    @SuppressWarnings("this-escape")
    protected Servlets(AppContainer container) {
        this.container = container;
        setStartWithUnavailable(true);
    }

    @Override
    public ServletHolder newServletHolder(Source source) {
        return new ServletSlot(source, container);
    }

    @Override
    protected void doStart() throws Exception {
        container.app.configured();
        super.doStart();
    }

    @Override
    public void initialize() throws Exception {
        for (FilterHolder holder : getFilters()) {
            Filter standIn = TomcatFilters.standIn(holder.getClassName(), container.app.getClassLoader());
            if (standIn != null) {
                holder.setFilter(standIn);
            }
        }
        for (ServletHolder holder : getServlets()) {
            String name = Objects.requireNonNullElse(holder.getClassName(), "");
            if (name.equals(TOMCATS_FILE_SERVLET) || name.matches("org\\.eclipse\\.jetty\\..*\\.DefaultServlet")) {
                holder.setServlet(new FileServlet(container.files));
            } else if (name.equals(JASPER)) {
                configureJasper(holder);
            }
        }
        super.initialize();
        container.app.initialized();
        container.mappingsChanged();
    }

    private static void configureJasper(ServletHolder jasper) {
        if (jasper.getInitParameter("compilerSourceVM") == null) {
            jasper.setInitParameter("compilerSourceVM", "17");
            jasper.setInitParameter("compilerTargetVM", "17");
        }
    }

    @Override
    protected void updateMappings() {
        super.updateMappings();
        container.mappingsChanged();
    }
}
