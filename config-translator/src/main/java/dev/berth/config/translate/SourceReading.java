package dev.berth.config.translate;

import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.catalogue.Known;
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
        Known family = Catalogue.find(module + "_");
        return state.modules().has(module)
                || (family != null
                        && family.module().name().equals(module)
                        && state.modules().has(family.module()));
    }

    @Override
    public String resolve(String path) {
        return state.resolve(path);
    }
}
