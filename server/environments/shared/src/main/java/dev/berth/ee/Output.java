package dev.berth.ee;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** An answer's content. After a redirect, an error or a forward it takes no more. */
final class Output extends ServletOutputStream {
    /** Tomcat's behind AJP. */
    private static final int TOMCATS_BUFFER = 8184;

    /** What a writer holds besides: just enough that two of a JSP's buffers fit. */
    private static final int TOMCATS_CHARACTERS = 2 * 8192 - TOMCATS_BUFFER;

    private final HttpServletResponse jettys;
    private @Nullable ServletOutputStream to;
    private @Nullable TextOutput text;
    private @Nullable Thread gatherer;
    private int bufferSize = TOMCATS_BUFFER;
    private long written;

    /** Negative while the app has not said. */
    private long length = -1;

    volatile boolean suspended;

    Output(HttpServletResponse jettys) {
        this.jettys = jettys;
    }

    /** Whether Tomcat would have sent the head by now. Jetty holds more back, which saves writes. */
    boolean hasOverflowed() {
        return characters() > 0
                ? characters() > TOMCATS_BUFFER && taken() > (long) bufferSize + TOMCATS_CHARACTERS
                : taken() > bufferSize;
    }

    void promise(long promised) {
        settleText();
        length = promised < written ? -1 : promised;
        jettys.setContentLengthLong(length);
    }

    /** While it can be. */
    void dropLength() {
        if (!jettys.isCommitted()) {
            length = -1;
            jettys.setContentLengthLong(length);
        }
    }

    boolean fallsShort() {
        return written < length;
    }

    /** Whether there is as much as was promised. Tomcat counts characters for bytes here. */
    boolean isComplete() {
        return length > 0 && Math.max(written, characters()) >= length;
    }

    private long characters() {
        return text == null ? 0 : text.characters();
    }

    int bufferSize() {
        return bufferSize;
    }

    void enlargeBuffer(int size) {
        bufferSize = Math.max(size, bufferSize);
        holdBack();
    }

    /** Until it is given a size, which it forgets at each reset, Jetty sends a piece of more than 8 KB at once. */
    private void holdBack() {
        jettys.setBufferSize(Math.max(bufferSize + TOMCATS_CHARACTERS, jettys.getBufferSize()));
    }

    private ServletOutputStream to() throws IOException {
        if (to == null) {
            to = jettys.getOutputStream();
        }
        return to;
    }

    @Override
    public void write(int b) throws IOException {
        if (!suspended && room(1) > 0) {
            written++;
            to().write(b);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
        int taken = suspended ? 0 : room(count);
        if (taken > 0) {
            written += taken;
            to().write(bytes, offset, taken);
        }
    }

    /** Behind AJP a wrong Content-Length did no harm, so apps count characters for bytes. */
    private int room(int wanted) {
        if (length >= 0 && written + wanted > length) {
            dropLength();
        }
        return length < 0 ? wanted : (int) Math.min(wanted, length - written);
    }

    @Override
    public void flush() throws IOException {
        if (text != null) {
            text.passOn();
        }
        if (!suspended) {
            jettys.flushBuffer();
        }
    }

    @Override
    public void close() throws IOException {
        settleText();
        if (!suspended) {
            to().close();
            suspended = true;
        }
    }

    @Override
    public boolean isReady() {
        return Api.outputOf(jettys).isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        Api.outputOf(jettys).setWriteListener(listener);
    }

    /** Until {@link #stopGathering}, a writer that this thread asks for may keep text back. */
    void startGathering() {
        gatherer = Thread.currentThread();
    }

    void stopGathering() {
        gatherer = null;
        settleText();
    }

    PrintWriter writer(Charset charset) {
        settleText();
        if (written == 0 && !jettys.isCommitted()) {
            holdBack();
        }
        // After a reset the app may go on with its first writer too, which would overtake one that keeps text back.
        // And an answer that has reached its promised length must go at once.
        boolean gathering = text == null
                && length < 0
                && !suspended
                && Thread.currentThread().equals(gatherer);
        text = new TextOutput(this, charset, gathering);
        return text.printer();
    }

    /** Takes what the writer has kept back, and has it keep back no more. */
    void settleText() {
        try {
            if (text != null) {
                text.stopGathering();
            }
        } catch (IOException clientGone) {
            // A PrintWriter throws nothing, and the next write fails too.
        }
    }

    boolean hasContent() {
        return taken() > 0;
    }

    /** A character that has not been encoded yet counts as a byte, as in Tomcat. */
    private long taken() {
        return text == null ? written : written + text.gathered();
    }

    void discard() {
        if (text != null) {
            text.discard();
        }
        jettys.resetBuffer();
        holdBack();
        written = 0;
    }
}
