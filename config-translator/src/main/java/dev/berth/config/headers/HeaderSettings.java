package dev.berth.config.headers;

import dev.berth.config.model.Setting;
import java.util.List;
import java.util.Map;

/** What is done to the headers of requests and answers. */
public final class HeaderSettings {
    /** How much the Server header tells, from least to most. */
    public enum Tokens {
        PRODUCT,
        MAJOR,
        MINOR,
        MINIMAL,
        OS,
        FULL
    }

    public static final Setting<List<HeaderRule>> REQUEST = Setting.list(
            "headers.request", Setting.Level.ANYWHERE, HeaderRule.class, "Changes to the request's headers.");
    public static final Setting<List<HeaderRule>> RESPONSE = Setting.list(
            "headers.response",
            Setting.Level.ANYWHERE,
            HeaderRule.class,
            "Changes to the headers of answers, but not of the error pages that Berth makes up.");
    public static final Setting<List<HeaderRule>> ALWAYS = Setting.list(
            "headers.always",
            Setting.Level.ANYWHERE,
            HeaderRule.class,
            "Changes to a second table of headers, which goes with every answer.");
    public static final Setting<Tokens> TOKENS = Setting.of(
                    "serverTokens", Setting.Level.GLOBAL, Tokens.class, "How much the Server header tells.")
            .orElse(Tokens.FULL);
    public static final Setting<Boolean> EXPIRES = Setting.of(
                    "expires.active", Setting.Level.ANYWHERE, Boolean.class, "Whether answers get an expiry time.")
            .orElse(false);
    public static final Setting<Expiry> EXPIRES_DEFAULT = Setting.of(
            "expires.default",
            Setting.Level.ANYWHERE,
            Expiry.class,
            "The expiry of types that have none of their own.");
    public static final Setting<Map<String, Expiry>> EXPIRES_BY_TYPE = Setting.map(
            "expires.byType",
            Setting.Level.ANYWHERE,
            Expiry.class,
            "Expiry by media type in lower case, or by type/*.");
    public static final Setting<Boolean> EXPIRES_WILDCARDS = Setting.of(
                    "expires.wildcards", Setting.Level.ANYWHERE, Boolean.class, "Whether the type/* entries count.")
            .orElse(true);

    private HeaderSettings() {}
}
