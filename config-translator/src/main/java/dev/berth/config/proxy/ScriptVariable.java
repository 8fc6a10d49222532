package dev.berth.config.proxy;

import dev.berth.config.expr.Condition;
import dev.berth.config.expr.StringExpression;
import org.jspecify.annotations.Nullable;

/** A last change to a FastCGI variable, if a condition holds. With no value, the variable is removed. */
public record ScriptVariable(String name, @Nullable StringExpression value, Condition when) {}
