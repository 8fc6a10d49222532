package dev.berth.config.translate;

import dev.berth.config.Features;
import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.catalogue.HttpdModule;
import dev.berth.config.directive.Provider;
import dev.berth.config.directive.Reading;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.syntax.SourceState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the parser has established, as features see it. */
record SourceReading(SourceState state, Origin mainFile, String base, Settings server) implements Reading {
    private static final class Offered {
        static final List<Provider> PROVIDERS = Features.ALL.stream()
                .flatMap(feature -> feature.providers().stream())
                .toList();
    }

    SourceReading(SourceState state, Origin mainFile, String base) {
        this(state, mainFile, base, Settings.EMPTY);
    }

    @Override
    public @Nullable Provider provider(String group, String name) {
        for (Provider provider : Offered.PROVIDERS) {
            if (provider.name().equals(name) && provider.group().equals(group)) {
                return provider;
            }
        }
        return null;
    }

    @Override
    public Dialect dialect() {
        return state.dialect();
    }

    @Override
    public boolean isComplete() {
        return state.modules().isComplete();
    }

    @Override
    public boolean isLoaded(String module) {
        HttpdModule known = Catalogue.module(module);
        return known == null ? state.modules().has(module) : state.modules().has(known);
    }

    @Override
    public boolean hasUnknownModule() {
        return state.modules().stranger().isPresent();
    }

    @Override
    public String resolve(String path) {
        return state.resolve(path);
    }
}
