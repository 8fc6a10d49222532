package dev.berth.server.core.request;

import dev.berth.config.regex.Match;
import dev.berth.config.regex.Regex;
import dev.berth.config.text.Octets;
import dev.berth.server.ground.http.EncodedField;
import dev.berth.server.ground.http.GuardedHeaders;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.PreEncodedHttpField;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** The operations of Header on a list of fields, in which a name may have several lines. */
public final class HeaderTable {
    private static final int LONGEST_ENCODED = 400;

    private HeaderTable() {}

    /** The headers of an answer that has not begun, for code that leaves Date alone. */
    public static HttpFields.Mutable of(Response response) {
        return GuardedHeaders.toEdit(response.getHeaders());
    }

    /** As {@link HttpFields#contains(HttpHeader)}, which makes an iterator. */
    public static boolean has(HttpFields fields, HttpHeader header) {
        return fields.getField(header) != null;
    }

    /** All lines of a name, joined by commas; null if there is none. */
    public static @Nullable String joined(HttpFields fields, String name) {
        String joined = null;
        for (int i = 0; i < fields.size(); i++) {
            HttpField field = fields.getField(i);
            if (field.is(name)) {
                joined = joined == null ? field.getValue() : joined + ", " + field.getValue();
            }
        }
        return joined;
    }

    /** What stands before the first semicolon, as the media type does in a Content-Type. */
    public static String withoutParameters(String value) {
        int semicolon = value.indexOf(';');
        return (semicolon < 0 ? value : value.substring(0, semicolon)).strip();
    }

    /** Whether HTTP allows every character of a header. */
    public static boolean isLegal(HttpField field) {
        if (field instanceof PreEncodedHttpField) {
            return true;
        }
        String value = Objects.requireNonNullElse(field.getValue(), "");
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if ((c < ' ' && c != '\t') || c == 0x7f) {
                return false;
            }
        }
        if (field.getHeader() == null) {
            String name = field.getName();
            for (int i = 0; i < name.length(); i++) {
                char c = name.charAt(i);
                if (c <= ' ' || c >= 0x7f || "\"(),/:;<=>?@[\\]{}".indexOf(c) >= 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** For a field that many answers will carry: it is checked and encoded once, unless it is in any way unusual. */
    public static HttpField encodedIfPlain(HttpField field) {
        return field.getValue().length() <= LONGEST_ENCODED && Octets.isAscii(field.getValue()) && isLegal(field)
                ? new EncodedField(field.getHeader(), field.getName(), field.getValue())
                : field;
    }

    /** Adds to the first line of that name. */
    public static void append(HttpFields.Mutable fields, String name, String value) {
        append(fields, new HttpField(name, value));
    }

    public static void append(HttpFields.Mutable fields, HttpField field) {
        for (int i = 0; i < fields.size(); i++) {
            HttpField line = fields.getField(i);
            if (line.isSameName(field)) {
                ListIterator<HttpField> lines = fields.listIterator(i);
                lines.next();
                lines.set(new HttpField(line.getName(), line.getValue() + ", " + field.getValue()));
                return;
            }
        }
        fields.add(field);
    }

    /** Appends, unless the first line has the value as a whole item. */
    public static void merge(HttpFields.Mutable fields, String name, String value) {
        String present = fields.get(name);
        if (present == null || !items(present).contains(value)) {
            append(fields, name, value);
        }
    }

    public static void edit(HttpFields.Mutable fields, String name, UnaryOperator<String> change) {
        for (var lines = fields.listIterator(); lines.hasNext(); ) {
            HttpField line = lines.next();
            if (line.is(name)) {
                lines.set(new HttpField(line.getName(), change.apply(line.getValue())));
            }
        }
    }

    /** Replaces the first match, or all of them. */
    public static String replace(String value, Regex pattern, String template, boolean all) {
        StringBuilder edited = new StringBuilder();
        int copied = 0;
        Match match = pattern.find(value);
        while (match != null) {
            edited.append(value, copied, match.start()).append(match.substitute(template));
            copied = match.end();
            int next = match.end() > match.start() ? copied : copied + 1;
            match = all && next < value.length() ? pattern.find(value, next) : null;
        }
        return edited.append(value, copied, value.length()).toString();
    }

    /** Makes one line of Vary, in which each name stands once. */
    public static void tidyVary(HttpFields.Mutable fields) {
        if (isTidy(fields)) {
            return;
        }
        Map<String, String> names = new LinkedHashMap<>();
        for (String line : fields.getValuesList(HttpHeader.VARY)) {
            for (String item : items(line)) {
                if (!item.isBlank()) {
                    names.putIfAbsent(Octets.lower(item.strip()), item.strip());
                }
            }
        }
        fields.put(HttpHeader.VARY, String.join(",", names.values()));
    }

    /** True of no Vary, and of one line with one name. */
    private static boolean isTidy(HttpFields fields) {
        boolean seen = false;
        for (int i = 0; i < fields.size(); i++) {
            HttpField field = fields.getField(i);
            if (field.getHeader() == HttpHeader.VARY) {
                if (seen
                        || field.getValue().indexOf(',') >= 0
                        || !field.getValue().equals(field.getValue().strip())) {
                    return false;
                }
                seen = true;
            }
        }
        return true;
    }

    /** What stands between commas outside quotes, less leading space. */
    public static List<String> items(String list) {
        List<String> items = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int i = 0; i < list.length(); i++) {
            quoted ^= list.charAt(i) == '"';
            if (list.charAt(i) == ',' && !quoted) {
                items.add(list.substring(start, i).stripLeading());
                start = i + 1;
            }
        }
        if (start < list.length()) {
            items.add(list.substring(start).stripLeading());
        }
        return items;
    }
}
