package dev.berth.config.translate;

import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.catalogue.HttpdModule;
import dev.berth.config.directive.Reading;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.syntax.SourceState;

/** What the parser has established, as features see it. */
record SourceReading(SourceState state, Origin mainFile, String base) implements Reading {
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
