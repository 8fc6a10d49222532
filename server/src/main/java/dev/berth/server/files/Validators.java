package dev.berth.server.files;

import dev.berth.config.files.FileSettings;
import dev.berth.server.disk.FileInfo;
import dev.berth.server.request.Lookup;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpDateTime;
import org.jspecify.annotations.Nullable;

/** A file's ETag and modification date, and the request conditions that compare with them. */
record Validators(@Nullable String etag, long modifiedSeconds) {
    static Validators of(Lookup lookup, FileInfo info) {
        Map<String, Boolean> parts = lookup.settings.get(FileSettings.ETAG);
        StringJoiner etag = new StringJoiner("-", "\"", "\"").setEmptyValue("");
        if (parts.getOrDefault("inode", false)) {
            etag.add(Long.toHexString(info.inode()));
        }
        if (parts.getOrDefault("size", true)) {
            etag.add(Long.toHexString(info.size()));
        }
        if (parts.getOrDefault("mtime", true)) {
            etag.add(Long.toHexString(info.modifiedMicros()));
        }
        long now = lookup.incoming().receivedMillis();
        // A file that changed within the second may change again in it.
        String weak = now - info.modifiedMicros() / 1000 <= 1000 ? "W/" : "";
        boolean none = etag.length() == 0 || lookup.env.containsKey("no-etag");
        return new Validators(none ? null : weak + etag, Math.min(info.modifiedMicros() / 1_000_000, now / 1000));
    }

    /** 200, 304 or 412. An ETag condition takes the place of its date condition. */
    int judge(Lookup lookup) {
        String match = lookup.header("If-Match");
        long unmodifiedSince = match != null ? -1 : seconds(lookup.header("If-Unmodified-Since"));
        if ((match != null && !lists(match, false)) || (unmodifiedSince >= 0 && modifiedSeconds > unmodifiedSince)) {
            return 412;
        }
        String noneMatch = lookup.header("If-None-Match");
        boolean ranged = lookup.header("Range") != null;
        if (!Methods.isGet(lookup.method)) {
            return noneMatch != null && lists(noneMatch, false) ? 412 : 200;
        }
        if (unmodifiedSince >= 0 || (ranged && lookup.header("If-Range") != null)) {
            return 200;
        }
        if (noneMatch != null) {
            return lists(noneMatch, !ranged) ? 304 : 200;
        }
        long since = seconds(lookup.header("If-Modified-Since"));
        return since >= modifiedSeconds && since <= lookup.incoming().receivedMillis() / 1000 ? 304 : 200;
    }

    /** Whether the file is still the one of which the client has a part. */
    boolean allowsRange(Lookup lookup) {
        String condition = lookup.header("If-Range");
        return condition == null
                || (condition.startsWith("\"") ? condition.equals(etag) : seconds(condition) == modifiedSeconds);
    }

    private boolean lists(String header, boolean weakly) {
        if (header.startsWith("*")) {
            return true;
        }
        if (etag == null || (!weakly && etag.startsWith("W/"))) {
            return false;
        }
        String own = strong(etag);
        return Stream.of(header.split(",")).map(String::strip).anyMatch(tag -> own.equals(weakly ? strong(tag) : tag));
    }

    private static String strong(String tag) {
        return tag.startsWith("W/") ? tag.substring(2) : tag;
    }

    private static long seconds(@Nullable String date) {
        long millis = date == null ? -1 : HttpDateTime.parseToEpoch(date);
        return millis < 0 ? -1 : millis / 1000;
    }
}
