package dev.berth.server.webapp.environment;

import java.io.IOException;
import java.util.Map;

/** What a folder below lib offers: the means to run the apps of one {@link ServletApi}. */
public interface ServletEnvironment {
    /** Tomcat's limits on a form. */
    int LARGEST_FORM = 2 << 20;

    int MOST_FORM_FIELDS = 10_000;

    /** What Jetty's annotation scanner and JSP compiler are told through the context's attributes. */
    Map<String, Object> ATTRIBUTES = Map.of(
            // Of the environment's jars, only JSTL's has tag libraries.
            "org.eclipse.jetty.server.webapp.ContainerIncludeJarPattern",
            ".*/(wasp|javax\\.servlet\\.jsp\\.jstl)-[^/]*\\.jar$",
            // That jar holds a second JSP compiler too, which must not start.
            "org.eclipse.jetty.containerInitializerExclusionPattern",
            "org\\.glassfish\\.wasp\\..*",
            "org.eclipse.jetty.annotations.maxWait",
            600);

    /**
     * Sets an app up without starting it.
     *
     * @param parent what the app's class loader falls back on
     */
    AppContext assemble(AppSetup setup, ClassLoader parent) throws IOException;
}
