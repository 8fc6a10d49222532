package dev.berth.server.deflate;

import dev.berth.config.compression.CompressionSettings;
import dev.berth.config.model.Origin;
import dev.berth.server.core.filter.Codings;
import dev.berth.server.core.filter.PackedFiles;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.seam.BodyFilter;
import dev.berth.server.core.seam.ResponseHead;
import org.jspecify.annotations.Nullable;

/** The DEFLATE filter: decides whether an answer is packed, and marks its headers so. */
final class Deflation implements BodyFilter {
    /** Up to this length, gzip's own header and trailer would eat the gain. It is httpd's figure. */
    private static final int NOT_WORTH_PACKING = 68;

    @Override
    public @Nullable Body begin(ResponseHead head) {
        if (isTooShort(head) || standsAside(head.lookup) || !Codings.canPack(head)) {
            return null;
        }
        HeaderTable.append(head.headers, Codings.VARY);
        if (head.partial || !isWanted(head.lookup)) {
            return null;
        }
        head.encoding("gzip");
        Codings.markChanged(head, head.lookup.settings().get(CompressionSettings.ETAG), "gzip");
        return next -> PackedFiles.whole(head, new GzipBody(head, next));
    }

    @Override
    public Outcome foresee(Lookup lookup, Target target) {
        lookup.trace(
                DeflateFeature.MODULE,
                Origin.DEFAULT,
                () -> isWanted(lookup)
                        ? "DEFLATE packs the body with gzip, if it is long enough"
                        : "DEFLATE leaves the body alone, since the client does not take gzip");
        return Outcome.NEXT;
    }

    private static boolean isTooShort(ResponseHead head) {
        // A back end sends no body for HEAD, so httpd finds nothing worth packing there.
        if (head.relayed && head.request.getMethod().equals("HEAD")) {
            return true;
        }
        long whole = head.partial ? head.lookup.route().fileInfo.size() : head.length();
        return !head.flushed && whole >= 0 && whole <= NOT_WORTH_PACKING;
    }

    private static boolean standsAside(Lookup lookup) {
        return lookup.isSubrequest()
                || lookup.env().containsKey("no-gzip")
                || ("1".equals(lookup.env().get("gzip-only-text/html"))
                        && !lookup.answer().bareType().equals("text/html"));
    }

    private static boolean isWanted(Lookup lookup) {
        return lookup.env().containsKey("force-gzip") || Codings.isAccepted(lookup, "gzip");
    }
}
