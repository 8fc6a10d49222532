package dev.berth.config.rewrite;

import dev.berth.config.text.Textual;

/**
 * What a rule puts in place of the path. A final question mark is an order to drop the query rather than text.
 *
 * @param withoutFinalMark the same as {@code whole} unless that ends in a question mark
 */
public record Substitution(Template whole, Template withoutFinalMark) implements Textual {
    /** "-", which leaves the path as it is. */
    public static final Substitution NONE = parse("-");

    public static Substitution parse(String text) {
        Template whole = Template.parse(text);
        return new Substitution(
                whole, text.endsWith("?") ? Template.parse(text.substring(0, text.length() - 1)) : whole);
    }

    public boolean endsInMark() {
        return text().endsWith("?");
    }

    @Override
    public String text() {
        return whole.text();
    }
}
