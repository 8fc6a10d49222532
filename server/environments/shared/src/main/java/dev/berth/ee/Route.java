package dev.berth.ee;

import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.MappingMatch;
import org.jspecify.annotations.Nullable;

/** The servlet for a path, and how the path divides. */
record Route(
        ServletSlot servlet, String servletPath, @Nullable String pathInfo, MappingMatch match)
        implements HttpServletMapping {
    String path() {
        return pathInfo == null ? servletPath : servletPath.concat(pathInfo);
    }

    @Override
    public @Nullable String getMatchValue() {
        return switch (match) {
            case CONTEXT_ROOT, DEFAULT -> "";
            case EXACT -> servletPath.substring(1);
            case EXTENSION -> servletPath.substring(1, servletPath.lastIndexOf('.'));
            case PATH -> pathInfo == null ? null : pathInfo.substring(1);
        };
    }

    @Override
    public String getPattern() {
        return switch (match) {
            case CONTEXT_ROOT -> "";
            case DEFAULT -> "/";
            case EXACT -> servletPath;
            case EXTENSION -> "*" + servletPath.substring(servletPath.lastIndexOf('.'));
            case PATH -> servletPath + "/*";
        };
    }

    @Override
    public String getServletName() {
        return servlet.getName();
    }

    @Override
    public MappingMatch getMappingMatch() {
        return match;
    }
}
