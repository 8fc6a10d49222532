package dev.berth.server.core.request;

import dev.berth.config.files.FileSettings;
import dev.berth.server.ground.disk.FileInfo;
import dev.berth.server.ground.http.EncodedField;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpDateTime;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/**
 * A file's ETag and modification date, and the request conditions that compare with them. The last four parts are all
 * that the others are made from; for a file that changed a moment ago, that includes the time.
 */
public record Validators(
        long modifiedSeconds,
        HttpField date,
        @Nullable HttpField tag,
        FileInfo info,
        Map<String, Boolean> etagParts,
        boolean noEtag,
        long nowIfRecent) {
    private static final Set<HttpHeader> CONDITIONS = EnumSet.of(
            HttpHeader.IF_MATCH,
            HttpHeader.IF_NONE_MATCH,
            HttpHeader.IF_MODIFIED_SINCE,
            HttpHeader.IF_UNMODIFIED_SINCE);

    public static Validators of(Lookup lookup, FileInfo info) {
        Map<String, Boolean> parts = lookup.settings().get(FileSettings.ETAG);
        boolean noEtag = wantsNoEtag(lookup);
        long now = nowIfRecent(lookup, info);
        long modified = info.modifiedMicros() / 1000;
        long seconds = (now == 0 ? modified : Math.min(modified, now)) / 1000;
        HttpField date = new EncodedField(HttpHeader.LAST_MODIFIED, DateGenerator.formatDate(seconds * 1000));
        // A file that changed within the second may change again in it, so its tag is weak.
        String etag = noEtag ? "" : etag(info, parts, now != 0);
        HttpField tag = etag.isEmpty() ? null : new EncodedField(HttpHeader.ETAG, etag);
        return new Validators(seconds, date, tag, info, parts, noEtag, now);
    }

    private static boolean wantsNoEtag(Lookup lookup) {
        return lookup.env().containsKey("no-etag");
    }

    private static long nowIfRecent(Lookup lookup, FileInfo info) {
        long now = lookup.incoming().receivedMillis();
        return now - info.modifiedMicros() / 1000 <= 1000 ? now : 0;
    }

    /** These, but for what a program has said in their place. */
    public Validators unless(@Nullable String givenEtag, @Nullable String givenDate) {
        long given = givenDate == null ? -1 : HttpDateTime.parseToEpoch(givenDate);
        return new Validators(
                given < 0 ? modifiedSeconds : given / 1000,
                given < 0 ? date : new HttpField(HttpHeader.LAST_MODIFIED, givenDate),
                givenEtag == null ? tag : new HttpField(HttpHeader.ETAG, givenEtag),
                info,
                etagParts,
                noEtag,
                nowIfRecent);
    }

    public @Nullable String etag() {
        return tag == null ? null : tag.getValue();
    }

    public void forEachField(Consumer<HttpField> action) {
        action.accept(date);
        if (tag != null) {
            action.accept(tag);
        }
    }

    public boolean holdFor(Lookup lookup, FileInfo file) {
        return info.equals(file)
                && nowIfRecent == nowIfRecent(lookup, file)
                && noEtag == wantsNoEtag(lookup)
                && etagParts.equals(lookup.settings().get(FileSettings.ETAG));
    }

    private static String etag(FileInfo info, Map<String, Boolean> parts, boolean weak) {
        StringJoiner etag = new StringJoiner("-", weak ? "W/\"" : "\"", "\"").setEmptyValue("");
        if (parts.getOrDefault("inode", false)) {
            etag.add(Long.toHexString(info.inode()));
        }
        if (parts.getOrDefault("size", true)) {
            etag.add(Long.toHexString(info.size()));
        }
        if (parts.getOrDefault("mtime", true)) {
            etag.add(Long.toHexString(info.modifiedMicros()));
        }
        return etag.toString();
    }

    /** Most requests have no condition, and one pass over their headers shows it. */
    public static boolean hasCondition(HttpFields request) {
        for (int i = 0; i < request.size(); i++) {
            if (CONDITIONS.contains(request.getField(i).getHeader())) {
                return true;
            }
        }
        return false;
    }

    public Preconditions preconditions() {
        return new Preconditions(etag(), modifiedSeconds);
    }
}
