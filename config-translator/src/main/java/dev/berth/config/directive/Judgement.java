package dev.berth.config.directive;

import dev.berth.config.model.Position;

/** The verdict on one directive or section. The reason may be empty for one that is applied. */
public record Judgement(Position position, String name, Verdict verdict, String reason) {}
