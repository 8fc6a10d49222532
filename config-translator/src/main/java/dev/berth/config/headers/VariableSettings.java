package dev.berth.config.headers;

import dev.berth.config.model.Setting;
import java.util.List;

/** The environment variables that a request is given. */
public final class VariableSettings {
    public static final Setting<List<Assignment>> FIXED = Setting.list(
            "env", Setting.Level.ANYWHERE, Assignment.class, "Variables set after access control, unless already set.");
    public static final Setting<List<VariableRule>> SERVER_RULES = Setting.list(
            "envIf", Setting.Level.SERVER, VariableRule.class, "Variables set as soon as the request is read.");
    public static final Setting<List<VariableRule>> SECTION_RULES = Setting.list(
            "envIf", Setting.Level.SECTION, VariableRule.class, "Variables set just before access control.");

    private VariableSettings() {}
}
