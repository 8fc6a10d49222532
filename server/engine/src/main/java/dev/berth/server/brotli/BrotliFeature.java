package dev.berth.server.brotli;

import dev.berth.config.compression.CompressionSettings;
import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.server.core.filter.Codings;
import dev.berth.server.core.filter.PackedFiles;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.seam.BodyFilter;
import dev.berth.server.core.seam.Feature;
import dev.berth.server.core.seam.Hooks;
import dev.berth.server.core.seam.ResponseHead;
import org.jspecify.annotations.Nullable;

/** mod_brotli: the filter BROTLI_COMPRESS. */
public final class BrotliFeature implements Feature, BodyFilter {
    private static final String MODULE = "brotli";
    private static final String CODING = "br";

    @Override
    public void register(Hooks hooks) {
        hooks.namedFilters().addOutput("BROTLI_COMPRESS", Stage.ENCODING, this);
    }

    @Override
    public @Nullable Body begin(ResponseHead head) {
        Lookup lookup = head.lookup;
        if (lookup.isSubrequest() || lookup.env().containsKey("no-brotli") || !Codings.canPack(head)) {
            return null;
        }
        HeaderTable.append(head.headers, Codings.VARY);
        if (head.partial || !Codings.isAccepted(lookup, CODING)) {
            return null;
        }
        if (!BrotliBody.isAvailable()) {
            lookup.log(
                    Severity.WARN,
                    MODULE,
                    Origin.DEFAULT,
                    "Brotli's library does not load; it needs a temporary folder from which code may run");
            return null;
        }
        head.encoding(CODING);
        Codings.markChanged(head, lookup.settings().get(CompressionSettings.BROTLI_ETAG), CODING);
        return next -> PackedFiles.whole(head, new BrotliBody(head, next));
    }

    @Override
    public Outcome foresee(Lookup lookup, Target target) {
        lookup.trace(
                MODULE,
                Origin.DEFAULT,
                () -> Codings.isAccepted(lookup, CODING)
                        ? "BROTLI_COMPRESS packs the body"
                        : "BROTLI_COMPRESS leaves the body alone, since the client does not take br");
        return Outcome.NEXT;
    }
}
