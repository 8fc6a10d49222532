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

/** A file's ETag and modification date, and the request conditions that compare with them. */
public record Validators(
        long modifiedSeconds, HttpField date, @Nullable HttpField tag, Basis basis) {
    private static final Set<HttpHeader> CONDITIONS = EnumSet.of(
            HttpHeader.IF_MATCH,
            HttpHeader.IF_NONE_MATCH,
            HttpHeader.IF_MODIFIED_SINCE,
            HttpHeader.IF_UNMODIFIED_SINCE);

    /** All that they are made from. For a file that changed a moment ago, that includes the time. */
    public record Basis(FileInfo info, Map<String, Boolean> etagParts, boolean noEtag, long nowIfRecent) {
        static Basis of(Lookup lookup, FileInfo info) {
            long now = lookup.incoming().receivedMillis();
            boolean recent = now - info.modifiedMicros() / 1000 <= 1000;
            return new Basis(
                    info,
                    lookup.settings().get(FileSettings.ETAG),
                    lookup.env().containsKey("no-etag"),
                    recent ? now : 0);
        }
    }

    public static Validators of(Lookup lookup, FileInfo info) {
        Basis basis = Basis.of(lookup, info);
        String etag = etag(basis);
        long modified = info.modifiedMicros() / 1000;
        long seconds = (basis.nowIfRecent() == 0 ? modified : Math.min(modified, basis.nowIfRecent())) / 1000;
        HttpField date = new EncodedField(HttpHeader.LAST_MODIFIED, DateGenerator.formatDate(seconds * 1000));
        return new Validators(seconds, date, etag == null ? null : new EncodedField(HttpHeader.ETAG, etag), basis);
    }

    /** These, but for what a program has said in their place. */
    public Validators unless(@Nullable String givenEtag, @Nullable String givenDate) {
        long given = givenDate == null ? -1 : HttpDateTime.parseToEpoch(givenDate);
        return new Validators(
                given < 0 ? modifiedSeconds : given / 1000,
                given < 0 ? date : new HttpField(HttpHeader.LAST_MODIFIED, givenDate),
                givenEtag == null ? tag : new HttpField(HttpHeader.ETAG, givenEtag),
                basis);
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

    public boolean holdFor(Lookup lookup, FileInfo info) {
        Basis now = Basis.of(lookup, info);
        return basis.info().equals(info)
                && basis.nowIfRecent() == now.nowIfRecent()
                && basis.noEtag() == now.noEtag()
                && basis.etagParts().equals(now.etagParts());
    }

    private static @Nullable String etag(Basis basis) {
        // A file that changed within the second may change again in it, so its tag is weak.
        StringJoiner etag = new StringJoiner("-", basis.nowIfRecent() == 0 ? "\"" : "W/\"", "\"").setEmptyValue("");
        if (basis.etagParts().getOrDefault("inode", false)) {
            etag.add(Long.toHexString(basis.info().inode()));
        }
        if (basis.etagParts().getOrDefault("size", true)) {
            etag.add(Long.toHexString(basis.info().size()));
        }
        if (basis.etagParts().getOrDefault("mtime", true)) {
            etag.add(Long.toHexString(basis.info().modifiedMicros()));
        }
        return etag.length() == 0 || basis.noEtag() ? null : etag.toString();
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
