package dev.berth.server.webapp.session;

import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;

/** Finds a session's id among a request's cookies without parsing the others, where that leaves no doubt. */
public sealed interface SessionCookie {
    record One(String id) implements SessionCookie {}

    enum Other implements SessionCookie {
        NONE,
        /** There are quotes, commas, several such cookies or an odd one, so it takes a parser. */
        UNCLEAR
    }

    /** The name's case does not count. */
    static SessionCookie in(HttpFields headers, String name) {
        SessionCookie found = Other.NONE;
        for (int i = 0; i < headers.size(); i++) {
            HttpField field = headers.getField(i);
            if (field.getHeader() == HttpHeader.COOKIE && field.getValue() != null) {
                found = in(field.getValue(), name, found);
            }
        }
        return found;
    }

    private static SessionCookie in(String line, String name, SessionCookie earlier) {
        if (line.indexOf('"') >= 0 || line.indexOf(',') >= 0) {
            return Other.UNCLEAR;
        }
        SessionCookie found = earlier;
        for (int start = 0, end; start < line.length(); start = end + 1) {
            end = line.indexOf(';', start);
            end = end < 0 ? line.length() : end;
            int at = start;
            while (at < end && line.charAt(at) <= ' ') {
                at++;
            }
            if (line.regionMatches(true, at, name, 0, name.length())) {
                int equals = at + name.length();
                String id = line.startsWith("=", equals) ? line.substring(equals + 1, end) : "";
                found = found == Other.NONE && SessionIds.isWellFormed(id) ? new One(id) : Other.UNCLEAR;
            }
        }
        return found;
    }
}
