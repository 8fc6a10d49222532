package dev.berth.server.expires;

import dev.berth.config.headers.Expiry;
import dev.berth.config.headers.HeaderSettings;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.seam.ResponseHead;
import dev.berth.server.ground.http.EncodedField;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.jspecify.annotations.Nullable;

/** Gives an answer its Expires header and its max-age. */
final class Expiries {
    /** The two headers for one moment and one age. A site's answers within a second mostly share them. */
    private record Fields(long second, long maxAge, HttpField expires, HttpField cacheControl) {}

    private static final AtomicReferenceArray<Fields> RECENT = new AtomicReferenceArray<>(31);

    private Expiries() {}

    static void apply(ResponseHead head) {
        Lookup lookup = head.lookup;
        if (!lookup.settings().get(HeaderSettings.EXPIRES)
                || head.status >= HttpStatus.BAD_REQUEST_400
                || lookup.answer().status >= HttpStatus.BAD_REQUEST_400
                || HeaderTable.has(head.headers, HttpHeader.EXPIRES)
                || HeaderTable.has(head.always, HttpHeader.EXPIRES)) {
            return;
        }
        Expiry expiry = lookup.settings().has(HeaderSettings.EXPIRES_BY_TYPE)
                ? of(Octets.lower(head.bareType()), lookup.settings())
                : lookup.settings().find(HeaderSettings.EXPIRES_DEFAULT);
        if (expiry == null
                || (expiry.fromModification() && !lookup.route().fileInfo.exists())) {
            return;
        }
        long now = lookup.incoming().receivedMillis();
        long base = expiry.fromModification() ? lookup.route().fileInfo.modifiedMicros() / 1000 : now;
        long expires = Math.max(now, base + expiry.seconds() * 1000);
        Fields fields = fields(expires / 1000, (expires - now) / 1000);
        HeaderTable.append(head.headers, fields.cacheControl());
        head.headers.add(fields.expires());
    }

    private static Fields fields(long second, long maxAge) {
        int slot = Math.floorMod(maxAge, RECENT.length());
        Fields fields = RECENT.get(slot);
        if (fields == null || fields.second() != second || fields.maxAge() != maxAge) {
            fields = new Fields(
                    second,
                    maxAge,
                    new EncodedField(HttpHeader.EXPIRES, DateGenerator.formatDate(second * 1000)),
                    new EncodedField(HttpHeader.CACHE_CONTROL, "max-age=" + maxAge));
            RECENT.set(slot, fields);
        }
        return fields;
    }

    private static @Nullable Expiry of(String type, Settings settings) {
        Map<String, Expiry> byType = settings.get(HeaderSettings.EXPIRES_BY_TYPE);
        Expiry expiry = byType.get(type);
        if (expiry == null && settings.get(HeaderSettings.EXPIRES_WILDCARDS)) {
            expiry = byType.get(type.substring(0, type.indexOf('/') + 1) + "*");
        }
        return expiry != null ? expiry : settings.find(HeaderSettings.EXPIRES_DEFAULT);
    }
}
