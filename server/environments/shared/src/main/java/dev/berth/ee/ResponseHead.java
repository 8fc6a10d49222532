package dev.berth.ee;

import dev.berth.config.text.Octets;
import dev.berth.ee.wire.ContentType;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.jspecify.annotations.Nullable;

/**
 * The status and headers of the response that an app is given. They go straight to Jetty's core, since the servlet layer
 * there has ideas of its own about charsets and cookies. A method with no @Override is in only one of the two APIs.
 */
@SuppressWarnings({"MissingOverride", "deprecation"})
public abstract sealed class ResponseHead extends HttpServletResponseWrapper permits TomcatResponse {
    private static final Set<HttpHeader> ADDED_LATE =
            EnumSet.of(HttpHeader.DATE, HttpHeader.SERVER, HttpHeader.CONTENT_TYPE, HttpHeader.CONTENT_LENGTH);

    final HttpServletResponse jettys;
    final Visit visit;

    /** While a servlet is included, it cannot change the head. */
    boolean included;

    private final HttpFields.Mutable headers;
    private @Nullable String type;
    private @Nullable String charset;
    private boolean charsetChosen;
    private @Nullable Locale locale;

    ResponseHead(HttpServletResponse jettys, HttpFields.Mutable headers, Visit visit) {
        super(jettys);
        this.jettys = jettys;
        this.headers = headers;
        this.visit = visit;
    }

    /** Whether the head is past recall. To the app, a redirect, an error or the promised length commits it too. */
    abstract boolean isSent();

    /** Once there is one, the charset cannot change. */
    abstract boolean hasWriter();

    boolean isOpen() {
        return !included && !isCommitted();
    }

    /** The charset for a writer that is about to be made. From then on the type names it. */
    Charset settleCharset() throws UnsupportedEncodingException {
        Charset encoding = ContentType.charsetNamed(getCharacterEncoding());
        if (charset == null && !isSent()) {
            charset = getCharacterEncoding();
            putContentType();
        }
        return encoding;
    }

    /** The charset stays, but a locale may change it again. */
    void forgetCharsetWasChosen() {
        charsetChosen = false;
    }

    void resetHead() {
        jettys.reset();
        forgetJettysExpires(null);
        type = null;
        charset = null;
        locale = null;
    }

    @Override
    public @Nullable String getContentType() {
        return type == null || charset == null ? type : type + ";charset=" + charset;
    }

    @Override
    public void setContentType(@Nullable String value) {
        if (isOpen()) {
            ContentType parsed = value == null ? null : ContentType.ofAnswer(value);
            type = parsed == null ? null : parsed.rest();
            if (!hasWriter() && (parsed == null || parsed.charset() != null)) {
                charset = parsed == null ? null : parsed.charset();
                charsetChosen = charset != null;
            }
            putContentType();
        }
    }

    private void putContentType() {
        String whole = getContentType();
        headers.put(HttpHeader.CONTENT_TYPE, whole == null ? null : onOneLine(whole));
    }

    @Override
    public String getCharacterEncoding() {
        return charset != null
                ? charset
                : Objects.requireNonNullElse(visit.app.context().getResponseCharacterEncoding(), "ISO-8859-1");
    }

    @Override
    public void setCharacterEncoding(@Nullable String name) {
        if (isOpen() && !hasWriter()) {
            charset = name;
            charsetChosen = name != null;
            putContentType();
        }
    }

    public void setCharacterEncoding(@Nullable Charset chosen) {
        setCharacterEncoding(chosen == null ? null : chosen.name());
    }

    @Override
    public Locale getLocale() {
        return locale == null ? Locale.getDefault() : locale;
    }

    @Override
    public void setLocale(@Nullable Locale chosen) {
        if (!isOpen()) {
            return;
        }
        locale = chosen;
        headers.put(HttpHeader.CONTENT_LANGUAGE, chosen == null ? null : chosen.toLanguageTag());
        String mapped = chosen == null ? null : visit.app.app.getLocaleEncoding(chosen);
        if (mapped == null && chosen != null && Set.of("en", "fr").contains(chosen.getLanguage())) {
            mapped = "ISO-8859-1";
        }
        if (!hasWriter() && !charsetChosen && (chosen == null || mapped != null)) {
            charset = mapped;
            putContentType();
        }
    }

    @Override
    public void setContentLength(int length) {
        setContentLengthLong(length);
    }

    @Override
    public void setHeader(@Nullable String name, @Nullable String value) {
        header(name, value, true);
    }

    @Override
    public void addHeader(@Nullable String name, @Nullable String value) {
        header(name, value, false);
    }

    @Override
    public void setIntHeader(String name, int value) {
        setHeader(name, String.valueOf(value));
    }

    @Override
    public void addIntHeader(String name, int value) {
        addHeader(name, String.valueOf(value));
    }

    @Override
    public void setDateHeader(String name, long date) {
        setHeader(name, DateGenerator.formatDate(date));
    }

    @Override
    public void addDateHeader(String name, long date) {
        addHeader(name, DateGenerator.formatDate(date));
    }

    /** Tomcat adds some headers only as the head goes out. */
    @Override
    public Collection<String> getHeaderNames() {
        Set<String> names = new LinkedHashSet<>();
        headers.stream()
                .filter(field -> !ADDED_LATE.contains(field.getHeader()))
                .forEach(field -> names.add(field.getName()));
        if (Api.JAKARTA && type != null) {
            names.add(HttpHeader.CONTENT_TYPE.asString());
        }
        return names;
    }

    private void header(@Nullable String name, @Nullable String value, boolean replace) {
        if (name == null || name.isEmpty() || (value == null && !(replace && Api.JAKARTA)) || !isOpen()) {
            return;
        }
        if (HttpHeader.CONTENT_TYPE.is(name)) {
            setContentType(value);
        } else if (HttpHeader.CONTENT_LENGTH.is(name)) {
            setContentLengthLong(value != null && value.matches("\\d{1,18}") ? Long.parseLong(value) : -1);
        } else if (value == null) {
            headers.remove(name);
        } else if (!Octets.all(value, c -> c <= 0xff)) {
            visit.app.log.warn("the header {} is left out, as it has a character that is not in ISO-8859-1", name);
        } else if (replace) {
            headers.put(name, onOneLine(value));
        } else {
            headers.add(name, onOneLine(value));
        }
    }

    private static String onOneLine(String value) {
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) < ' ' || value.charAt(i) == 0x7f) {
                return value.replaceAll("[\\p{Cntrl}&&[^\t]]", " ");
            }
        }
        return value;
    }

    @Override
    public void addCookie(Cookie cookie) {
        if (isOpen()) {
            headers.add(HttpHeader.SET_COOKIE, visit.app.cookies.write(cookie));
        }
    }

    /** Jetty makes an answer expire when it adds a session's cookie. */
    <T> T settingSessionCookie(Supplier<T> action) {
        String expires = headers.get(HttpHeader.EXPIRES);
        T result = action.get();
        forgetJettysExpires(expires);
        return result;
    }

    void forgetJettysExpires(@Nullable String own) {
        if (headers.contains(HttpHeader.SET_COOKIE) && !isSent()) {
            headers.put(HttpHeader.EXPIRES, own);
        }
    }

    @Override
    public void setStatus(int status) {
        if (isOpen()) {
            jettys.setStatus(status);
        }
    }

    public void setStatus(int status, String unusedReason) {
        setStatus(status);
    }
}
