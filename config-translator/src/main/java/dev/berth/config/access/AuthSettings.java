package dev.berth.config.access;

import dev.berth.config.expr.StringExpression;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Setting.Level;
import dev.berth.config.text.InvalidValueException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a client proves who it is. */
public final class AuthSettings {
    /** The {@link #TYPE} that switches an inherited one off. */
    public static final String NONE = "None";

    /** The one {@link #PROVIDERS} entry that Berth has. */
    public static final String FILE = "file";

    /** Credentials to send on in place of the client's. With no user, the client's own are kept. */
    public record Fake(
            @Nullable StringExpression user, @Nullable StringExpression password) {
        public Fake {
            if ((user == null) != (password == null)) {
                throw new InvalidValueException("give both a user and a password, or neither");
            }
        }
    }

    public static final Setting<String> TYPE = Setting.of(
                    "auth.type", Level.ANYWHERE, String.class, "Basic or None. Under any other, nobody can log in.")
            .orElse(NONE);
    public static final Setting<StringExpression> REALM =
            Setting.of("auth.realm", Level.ANYWHERE, StringExpression.class, "The name in the browser's prompt.");
    public static final Setting<List<String>> PROVIDERS = Setting.list(
                    "auth.providers", Level.ANYWHERE, String.class, "Where users are sought. Only 'file' finds any.")
            .orElse(List.of(FILE))
            .replaced();
    public static final Setting<String> USER_FILE = Setting.of(
            "auth.userFile", Level.ANYWHERE, String.class, "Users and their passwords, as htpasswd writes them.");
    public static final Setting<String> GROUP_FILE =
            Setting.of("auth.groupFile", Level.ANYWHERE, String.class, "Lines of 'GROUP: USER USER'.");
    public static final Setting<Boolean> AUTHORITATIVE = Setting.of(
                    "auth.authoritative", Level.ANYWHERE, Boolean.class, "Whether an unknown user gets 401, not 500.")
            .orElse(true);
    public static final Setting<Fake> FAKE =
            Setting.of("auth.fake", Level.ANYWHERE, Fake.class, "Basic credentials to put into the request.");

    private AuthSettings() {}
}
