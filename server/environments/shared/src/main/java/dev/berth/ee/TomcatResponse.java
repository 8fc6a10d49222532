package dev.berth.ee;

import dev.berth.ee.files.FileServlet;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.util.StringUtil;
import org.jspecify.annotations.Nullable;

/**
 * The response that an app is given: its content, when that commits it, and the errors and redirects that end it. A
 * method with no @Override is in only one of the two APIs.
 */
@SuppressWarnings({"MissingOverride", "deprecation"})
public final class TomcatResponse extends ResponseHead implements FileServlet.Progress {
    private static final int EARLY_HINTS = 103;

    private final Output output;
    private @Nullable PrintWriter writer;
    private boolean streaming;
    private volatile @Nullable String unreportedError;

    TomcatResponse(HttpServletResponse jettys, HttpFields.Mutable headers, Visit visit) {
        super(jettys, headers, visit);
        this.output = new Output(jettys);
    }

    @Override
    boolean hasWriter() {
        return writer != null;
    }

    @Override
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
            writer = output.writer(settleCharset());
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
            resetHead();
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
        forgetCharsetWasChosen();
    }

    /** When the app has finished. Jetty would answer 500 for less content than was promised. */
    void dropFalseLength() {
        if (output.fallsShort() && getStatus() != SC_NOT_MODIFIED) {
            output.dropLength();
        }
    }

    @Override
    public void setContentLengthLong(long length) {
        if (isOpen()) {
            output.promise(length);
        }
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
        if (output.isComplete()) {
            output.dropLength();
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
