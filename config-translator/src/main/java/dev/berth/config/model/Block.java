package dev.berth.config.model;

import dev.berth.config.model.Setting.Level;
import java.util.List;

/** A directive that Berth lacks and that may have protected something. Its scope answers 503. */
public record Block(String directive, String reason, Origin origin) {
    public static final Setting<List<Block>> BLOCKED = Setting.list(
            "blocked", Level.ANYWHERE, Block.class, "Why this scope answers 503. Remove an entry to serve without it.");
}
