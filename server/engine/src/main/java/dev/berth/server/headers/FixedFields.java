package dev.berth.server.headers;

import dev.berth.config.headers.HeaderRule;
import dev.berth.config.headers.HeaderValue;
import dev.berth.server.core.request.HeaderTable;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.eclipse.jetty.http.HttpField;

/** The fields of the Header lines whose value is plain text, each checked and encoded once. */
final class FixedFields {

    private record Known(HeaderValue value, String name, HttpField field) {}

    /** A slot's tenant is simply replaced, so the lines of an earlier configuration or .htaccess do not pile up. */
    private static final AtomicReferenceArray<Known> KNOWN = new AtomicReferenceArray<>(4096);

    private FixedFields() {}

    /** Takes the rule's value, filled in. */
    @SuppressWarnings("ReferenceEquality") // It is the very line that is looked for.
    static HttpField of(HeaderRule rule, String text) {
        HeaderValue value = rule.value();
        int slot = Math.floorMod(System.identityHashCode(value) + rule.name().hashCode(), KNOWN.length());
        Known known = KNOWN.get(slot);
        if (known != null && known.value() == value && known.name().equals(rule.name())) {
            return known.field();
        }
        HttpField field = new HttpField(rule.name(), text);
        if (value == null || !isPlainText(value)) {
            return field;
        }
        HttpField encoded = HeaderTable.encodedIfPlain(field);
        KNOWN.set(slot, new Known(value, rule.name(), encoded));
        return encoded;
    }

    private static boolean isPlainText(HeaderValue value) {
        return value.expression() == null
                && value.parts().size() == 1
                && value.parts().get(0).source() == HeaderValue.Source.TEXT;
    }
}
