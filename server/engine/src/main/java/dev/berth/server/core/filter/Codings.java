package dev.berth.server.core.filter;

import dev.berth.config.compression.CompressionSettings.Etag;
import dev.berth.config.compression.CompressionSettings.Figure;
import dev.berth.config.model.Setting;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Recent;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.seam.ResponseHead;
import dev.berth.server.ground.http.EncodedField;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;

/** What holds for any way of packing an answer. */
public final class Codings {
    public static final HttpField VARY = new EncodedField(HttpHeader.VARY, "Accept-Encoding");

    private static final Pattern REFUSED = Pattern.compile("\\s*q=0(\\.0{0,3})?\\s*");

    private static final Recent<String, Map<String, Boolean>> ACCEPTED = new Recent<>(Codings::verdicts);

    private Codings() {}

    /** False for an answer with no body, for a back end's part of one, and for one that is packed already. */
    public static boolean canPack(ResponseHead head) {
        return !HttpStatus.hasNoBody(head.status)
                && !(head.relayed && head.status == HttpStatus.PARTIAL_CONTENT_206)
                && !head.isEncoded();
    }

    /** Only the coding by its name, given in lower case, counts: httpd takes no "*". */
    public static boolean isAccepted(Lookup lookup, String coding) {
        String header = lookup.header("Accept-Encoding");
        return header != null && ACCEPTED.get(header).getOrDefault(coding, false);
    }

    /** Whether each coding that the header names is taken. Its first mention counts. */
    private static Map<String, Boolean> verdicts(String header) {
        Map<String, Boolean> verdicts = new HashMap<>();
        for (String item : HeaderTable.items(header)) {
            int semicolon = item.indexOf(';');
            verdicts.putIfAbsent(
                    Octets.lower(HeaderTable.withoutParameters(item)),
                    semicolon < 0
                            || !REFUSED.matcher(item.substring(semicolon + 1)).matches());
        }
        return verdicts;
    }

    /** Drops or changes the headers that stood for the bytes as they were. */
    public static void markChanged(ResponseHead head, Etag etag, String suffix) {
        head.headers.remove("Content-MD5");
        head.forgetLength();
        switch (etag) {
            case ADD_SUFFIX -> HeaderTable.edit(head.headers, "ETag", tag -> suffixed(tag, suffix));
            case REMOVE -> head.headers.remove(HttpHeader.ETAG);
            case NO_CHANGE -> {}
        }
    }

    private static String suffixed(String tag, String suffix) {
        return tag.length() > 2 && tag.endsWith("\"") ? tag.substring(0, tag.length() - 1) + "-" + suffix + "\"" : tag;
    }

    /** Leaves the notes that the access log is to show. */
    public static void note(Lookup lookup, Setting<Map<String, Figure>> notes, long plain, long packed) {
        lookup.settings()
                .get(notes)
                .forEach((note, figure) -> lookup.notes()
                        .put(
                                note,
                                switch (figure) {
                                    case INPUT -> Long.toString(plain);
                                    case OUTPUT -> Long.toString(packed);
                                    case RATIO -> plain == 0 ? "-" : Long.toString(packed * 100 / plain);
                                }));
    }
}
