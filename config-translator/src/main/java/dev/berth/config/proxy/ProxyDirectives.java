package dev.berth.config.proxy;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Row;
import dev.berth.config.model.Setting;
import java.util.List;

// SEAM
public final class ProxyDirectives implements Feature {
    @Override
    public String title() {
        return "Reverse proxy and FastCGI";
    }

    @Override
    public List<Row> directives() {
        return List.of();
    }

    @Override
    public List<Setting<?>> settings() {
        return List.of();
    }
}
