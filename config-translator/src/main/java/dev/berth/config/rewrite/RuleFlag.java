package dev.berth.config.rewrite;

import dev.berth.config.files.Statuses;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Textual;
import java.util.Map;

/** A flag as a rule carries it: "L", "R=301", "E=NAME:$1". The value is empty where there is none. */
public record RuleFlag(Flag flag, Template value) implements Textual {
    private static final Map<String, Integer> NAMED_STATUSES = Map.of("permanent", 301, "temp", 302, "seeother", 303);

    public RuleFlag {
        String text = value.text();
        if (flag == Flag.ESCAPE_EXCEPT && text.isEmpty()) {
            throw new InvalidValueException("the flag BNE needs the characters to leave alone, as in BNE=/");
        }
        if (flag == Flag.REDIRECT && startsWithDigit(text) && !Statuses.isKnown(LeadingNumber.of(text))) {
            throw new InvalidValueException("R=" + text + " is not a known HTTP status");
        }
    }

    public static RuleFlag parse(String text) {
        int equals = text.indexOf('=');
        return equals < 0
                ? new RuleFlag(Flag.named(text), Template.EMPTY)
                : new RuleFlag(Flag.named(text.substring(0, equals)), Template.parse(text.substring(equals + 1)));
    }

    public int number() {
        return LeadingNumber.of(value.text());
    }

    /** The status that this flag names, or 0. */
    int status() {
        String text = value.text();
        return switch (flag) {
            case FORBIDDEN -> 403;
            case GONE -> 410;
            case REDIRECT -> startsWithDigit(text) ? number() : NAMED_STATUSES.getOrDefault(Octets.lower(text), 0);
            default -> 0;
        };
    }

    @Override
    public String text() {
        return flag.shortName() + (value.text().isEmpty() ? "" : "=" + value.text());
    }

    private static boolean startsWithDigit(String text) {
        return !text.isEmpty() && text.charAt(0) >= '0' && text.charAt(0) <= '9';
    }
}
