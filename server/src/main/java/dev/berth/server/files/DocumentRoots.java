package dev.berth.server.files;

import dev.berth.server.request.Lookup;
import dev.berth.server.request.Outcome;

// SEAM
/** Maps a URL into the document root. */
public final class DocumentRoots {
    /** DOCUMENT_ROOT for this request. */
    public static String of(Lookup lookup) {
        throw new UnsupportedOperationException();
    }

    /** Sets lookup.filename from lookup.uri. */
    public static Outcome map(Lookup lookup) {
        throw new UnsupportedOperationException();
    }
}
