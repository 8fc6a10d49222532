package dev.berth.config.htaccess;

import dev.berth.config.directive.Feature;
import dev.berth.config.directive.Row;
import dev.berth.config.model.Setting;
import java.util.List;

// SEAM
public final class OverrideDirectives implements Feature {
    @Override
    public String title() {
        return ".htaccess";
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
