package dev.berth.ee;

import dev.berth.ee.files.FileServlet;
import dev.berth.ee.wire.ContentType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.util.StringUtil;
import org.jspecify.annotations.Nullable;

/**
 * The response that an app is given. Its headers go straight to Jetty's core, since the servlet layer there has ideas
 * of its own about charsets and cookies. A method with no @Override is in only one of the two APIs.
 */
@SuppressWarnings({"MissingOverride", "deprecation"})
public final class TomcatResponse extends HttpServletResponseWrapper implements FileServlet.Progress {
    private static final int EARLY_HINTS = 103;
    private static final Set<HttpHeader> ADDED_LATE =
            EnumSet.of(HttpHeader.DATE, HttpHeader.SERVER, HttpHeader.CONTENT_TYPE, HttpHeader.CONTENT_LENGTH);

    /** While a servlet is included, it cannot change the head. */
    boolean included;

    private final HttpServletResponse jettys;
    private final HttpFields.Mutable headers;
    private final Visit visit;
    private final Output output;
    private @Nullable PrintWriter writer;
    private boolean streaming;
    private @Nullable String type;
    private @Nullable String charset;
    private boolean charsetChosen;
    private @Nullable Locale locale;
    private volatile @Nullable String unreportedError;

    TomcatResponse(HttpServletResponse jettys, HttpFields.Mutable headers, Visit visit) {
        super(jettys);
        this.jettys = jettys;
        this.headers = headers;
        this.visit = visit;
        this.output = new Output(jettys);
    }

    /** Whether the head is past recall. To the app, a redirect, an error or the promised length commits it too. */
    boolean isSent() {
        return output.hasOverflowed() || jettys.isCommitted();
    }

    @Override
    public boolean isCommitted() {
        return output.suspended || output.isComplete() || isSent();
    }

    @Override
    public boolean hasContent() {
        return output.hasContent();
    }

    private boolean isOpen() {
        return !included && !isCommitted();
    }

    private void requireUncommitted() {
        if (isCommitted()) {
            throw new IllegalStateException("the response has been committed");
        }
    }

    /** See {@link TextOutput}. */
    void startGathering() {
        output.startGathering();
    }

    void stopGathering() {
        output.stopGathering();
    }

    void suspend() {
        output.settleText();
        output.suspended = true;
    }

    @Override
    public ServletOutputStream getOutputStream() {
        if (writer != null) {
            throw new IllegalStateException("getWriter() has been called for this response");
        }
        streaming = true;
        return output;
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        if (streaming) {
            throw new IllegalStateException("getOutputStream() has been called for this response");
        } else if (writer == null) {
            Charset encoding = ContentType.charsetNamed(getCharacterEncoding());
            if (charset == null && !isSent()) {
                charset = getCharacterEncoding();
                putContentType();
            }
            writer = output.writer(encoding);
        }
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        output.flush();
    }

    @Override
    public int getBufferSize() {
        return output.bufferSize();
    }

    @Override
    public void setBufferSize(int size) {
        if (isCommitted() || hasContent()) {
            throw new IllegalStateException("cannot set the buffer's size, as content has been written");
        }
        output.enlargeBuffer(size);
    }

    @Override
    public void resetBuffer() {
        requireUncommitted();
        output.discard();
    }

    @Override
    public void reset() {
        if (!included) {
            requireUncommitted();
            jettys.reset();
            forgetJettysExpires(null);
            type = null;
            charset = null;
            locale = null;
            startOver();
        }
    }

    /** Keeps the head, and makes ready for other content. */
    void startOver() {
        reopen();
        resetBuffer();
        output.settleText();
        setContentLengthLong(-1);
        writer = null;
        streaming = false;
        charsetChosen = false;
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
            if (writer == null && (parsed == null || parsed.charset() != null)) {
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
        if (isOpen() && writer == null) {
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
        if (writer == null && !charsetChosen && (chosen == null || mapped != null)) {
            charset = mapped;
            putContentType();
        }
    }

    /** When the app has finished. Jetty would answer 500 for less content than was promised. */
    void dropFalseLength() {
        if (output.length > output.written && !jettys.isCommitted() && getStatus() != SC_NOT_MODIFIED) {
            jettys.setContentLengthLong(-1);
        }
    }

    @Override
    public void setContentLength(int length) {
        setContentLengthLong(length);
    }

    @Override
    public void setContentLengthLong(long length) {
        if (isOpen()) {
            output.settleText();
            output.length = length < output.written ? -1 : length;
            jettys.setContentLengthLong(output.length);
        }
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
        } else if (!isLatin1(value)) {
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

    private static boolean isLatin1(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0xff) {
                return false;
            }
        }
        return true;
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

    @Override
    public void setTrailerFields(Supplier<Map<String, String>> supplier) {
        if (visit.core().cameByAjp()) {
            throw new IllegalStateException("AJP has no trailers");
        }
        super.setTrailerFields(supplier);
    }

    @Override
    public void sendError(int status) throws IOException {
        sendError(status, null);
    }

    @Override
    public void sendError(int status, @Nullable String message) throws IOException {
        if (included) {
            return;
        }
        requireUncommitted();
        if (status == EARLY_HINTS) {
            jettys.sendError(status);
        } else {
            markError(status, message);
        }
    }

    void markError(int status, @Nullable String message) {
        resetBuffer();
        setStatus(status);
        unreportedError = Objects.requireNonNullElse(message, "");
        suspend();
    }

    boolean hasUnreportedError() {
        return unreportedError != null;
    }

    /** Returns sendError's message, and lets the answer be written again. */
    String takeError() {
        String message = Objects.requireNonNullElse(unreportedError, "");
        unreportedError = null;
        reopen();
        return message;
    }

    /** Takes back what has committed the answer only in the app's eyes. */
    private void reopen() {
        output.suspended = false;
        if (output.isComplete() && !jettys.isCommitted()) {
            output.length = -1;
            jettys.setContentLengthLong(-1);
        }
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        sendRedirect(location, SC_FOUND, true);
    }

    public void sendRedirect(String location, int status) throws IOException {
        sendRedirect(location, status, true);
    }

    public void sendRedirect(String location, boolean clear) throws IOException {
        sendRedirect(location, SC_FOUND, clear);
    }

    /** The location stays as the app wrote it: behind a mount, the app's own path is not the one that the browser knows. */
    public void sendRedirect(String location, int status, boolean clear) throws IOException {
        if (included) {
            return;
        }
        requireUncommitted();
        if (clear) {
            startOver();
        }
        boolean relative = visit.app.options.flag("useRelativeRedirects", true);
        String target = relative ? location : Urls.absolute(location, visit);
        setStatus(target == null ? SC_NOT_FOUND : status);
        setHeader("Location", target);
        if (clear && target != null && visit.app.options.flag("sendRedirectBody", false)) {
            String link = StringUtil.sanitizeXmlString(target);
            getWriter().print("<p>See <a href=\"" + link + "\">" + link + "</a>.</p>");
        }
        suspend();
    }

    @Override
    public @Nullable String encodeURL(@Nullable String url) {
        return Urls.withSession(url, visit, true);
    }

    @Override
    public @Nullable String encodeRedirectURL(@Nullable String url) {
        return Urls.withSession(url, visit, false);
    }

    public @Nullable String encodeUrl(@Nullable String url) {
        return encodeURL(url);
    }

    public @Nullable String encodeRedirectUrl(@Nullable String url) {
        return encodeRedirectURL(url);
    }
}
