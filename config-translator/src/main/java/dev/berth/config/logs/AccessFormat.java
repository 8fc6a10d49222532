package dev.berth.config.logs;

import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Recent;
import dev.berth.config.text.Textual;
import java.util.ArrayList;
import java.util.List;

/** A LogFormat string, compiled. Its text may also be the nickname of another. */
public record AccessFormat(String text, List<Item> items) implements Textual {
    private static final Recent<String, AccessFormat> RECENT = new Recent<>(AccessFormat::compile);

    public static final AccessFormat COMMON = parse("%h %l %u %t \"%r\" %>s %b");

    /** What an item shows, with its letter. */
    public enum Field {
        TEXT("%"),
        CLIENT_ADDRESS("a"),
        LOCAL_ADDRESS("A"),
        BODY_BYTES("B"),
        BODY_BYTES_OR_DASH("b"),
        TLS_DETAIL("c"),
        COOKIE("C"),
        MICROSECONDS("D"),
        ENV("e"),
        FILENAME("f"),
        CLIENT_HOST("h"),
        PROTOCOL("H"),
        REQUEST_HEADER("i"),
        BYTES_IN("I"),
        EARLIER_REQUESTS("k"),
        IDENT("l"),
        LOG_ID("L"),
        METHOD("m"),
        NOTE("n"),
        RESPONSE_HEADER("o"),
        BYTES_OUT("O"),
        PORT("p"),
        PROCESS("P"),
        QUERY("q"),
        REQUEST_LINE("r"),
        HANDLER("R"),
        STATUS("s"),
        BYTES_BOTH_WAYS("S"),
        TIME("t"),
        DURATION("T"),
        USER("u"),
        PATH("U"),
        SITE_NAME("v"),
        ASKED_NAME("V"),
        VARIABLE("x"),
        CONNECTION_STATE("X"),
        TIME_TO_FIRST_BYTE("^FB"),
        REQUEST_TRAILER("^ti"),
        RESPONSE_TRAILER("^to");

        private final String letter;

        Field(String letter) {
            this.letter = letter;
        }

        private static Field of(String letter) {
            for (Field field : values()) {
                if (field != TEXT && field.letter.equals(letter)) {
                    return field;
                }
            }
            throw new InvalidValueException("a log format has no field %" + letter);
        }
    }

    /**
     * One piece of a line.
     *
     * @param original whether it tells of the request as it came, not of its last internal redirect
     * @param statuses if any, the item is a dash unless the status is (or with {@code negated}, is not) among them
     */
    public record Item(Field field, String argument, boolean original, List<Integer> statuses, boolean negated) {
        public boolean appliesTo(int status) {
            return statuses.isEmpty() || statuses.contains(status) != negated;
        }
    }

    public static AccessFormat parse(String text) {
        return RECENT.get(text);
    }

    private static AccessFormat compile(String text) {
        List<Item> items = new ArrayList<>();
        StringBuilder plain = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            int escape = c == '\\' && at + 1 < text.length() ? "\\rnt".indexOf(text.charAt(at + 1)) : -1;
            if (escape >= 0 || text.startsWith("%%", at)) {
                plain.append(escape >= 0 ? "\\\r\n\t".charAt(escape) : '%');
                at += 2;
            } else if (c != '%') {
                plain.append(c);
                at++;
            } else {
                Placeholder placeholder = Placeholder.read(text, at, "!<>,");
                endText(plain, items);
                items.add(item(placeholder));
                at = placeholder.end();
            }
        }
        endText(plain, items);
        return new AccessFormat(text, List.copyOf(items));
    }

    private static void endText(StringBuilder plain, List<Item> items) {
        if (!plain.isEmpty()) {
            items.add(new Item(Field.TEXT, plain.toString(), false, List.of(), false));
            plain.setLength(0);
        }
    }

    private static Item item(Placeholder placeholder) {
        String flags = placeholder.flags();
        int side = flags.lastIndexOf('<') - flags.lastIndexOf('>');
        boolean original = side == 0 ? "LrDTUsR".contains(placeholder.name()) : side > 0;
        boolean negated = flags.chars().filter(c -> c == '!').count() % 2 == 1;
        return new Item(Field.of(placeholder.name()), placeholder.argument(), original, placeholder.numbers(), negated);
    }

    /** Whether it has no field, and so was probably meant as a nickname. */
    boolean looksLikeNickname() {
        return text.indexOf('%') < 0 && !text.isEmpty();
    }

    @Override
    public String toString() {
        return text;
    }
}
