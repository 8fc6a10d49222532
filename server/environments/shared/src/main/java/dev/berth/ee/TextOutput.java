package dev.berth.ee;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns an answer's text into bytes. Apps write in small pieces, so while it may borrow a thread's buffers it gathers
 * them and encodes them in bulk. Otherwise each piece is one write, as non-blocking output needs.
 */
final class TextOutput extends Writer {
    private static final class Buffers {
        final char[] chars = new char[4096];
        final byte[] bytes = new byte[8192];
    }

    private static final ThreadLocal<Buffers> BUFFERS = ThreadLocal.withInitial(Buffers::new);
    private static final int WORTH_NO_COPY = 512;

    private final OutputStream to;
    private final CharsetEncoder encoder;
    private @Nullable Buffers borrowed;
    private int gathered;
    private long characters;
    private String halfOfPair = "";

    /** @param gathering whether it borrows this thread's buffers, until {@link #stopGathering} */
    TextOutput(OutputStream to, Charset charset, boolean gathering) {
        this.to = to;
        this.encoder = charset.newEncoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE);
        this.borrowed = gathering ? BUFFERS.get() : null;
    }

    PrintWriter printer() {
        return new Printer();
    }

    /** How many characters have not been passed on yet. */
    int gathered() {
        return gathered;
    }

    /** How many characters the answer has, passed on or not. */
    long characters() {
        return characters;
    }

    void discard() {
        gathered = 0;
        characters = 0;
        halfOfPair = "";
        encoder.reset();
    }

    void stopGathering() throws IOException {
        Buffers buffers = borrowed;
        if (buffers == null) {
            return;
        }
        try {
            passOn(buffers);
            halfOfPair = gathered == 0 ? "" : String.valueOf(buffers.chars[0]);
        } finally {
            gathered = 0;
            borrowed = null;
        }
    }

    @Override
    public void write(int c) throws IOException {
        characters++;
        Buffers buffers = borrowed;
        if (buffers == null) {
            writeThrough(String.valueOf((char) c));
        } else {
            makeRoom(buffers);
            buffers.chars[gathered++] = (char) c;
        }
    }

    @Override
    public void write(String text, int offset, int count) throws IOException {
        Objects.checkFromIndexSize(offset, count, text.length());
        characters += count;
        Buffers buffers = borrowed;
        if (buffers == null) {
            writeThrough(text.substring(offset, offset + count));
            return;
        }
        for (int at = offset, end = offset + count; at < end; ) {
            int piece = Math.min(end - at, makeRoom(buffers));
            text.getChars(at, at + piece, buffers.chars, gathered);
            gathered += piece;
            at += piece;
        }
    }

    @Override
    public void write(char[] text, int offset, int count) throws IOException {
        Objects.checkFromIndexSize(offset, count, text.length);
        characters += count;
        Buffers buffers = borrowed;
        if (buffers == null) {
            writeThrough(new String(text, offset, count));
        } else if (gathered == 0 && count >= WORTH_NO_COPY) {
            encode(CharBuffer.wrap(text, offset, count), buffers);
        } else {
            for (int at = offset, end = offset + count; at < end; ) {
                int piece = Math.min(end - at, makeRoom(buffers));
                System.arraycopy(text, at, buffers.chars, gathered, piece);
                gathered += piece;
                at += piece;
            }
        }
    }

    /** Returns how much there is. */
    private int makeRoom(Buffers buffers) throws IOException {
        if (gathered == buffers.chars.length) {
            passOn(buffers);
        }
        return buffers.chars.length - gathered;
    }

    void passOn() throws IOException {
        Buffers buffers = borrowed;
        if (buffers != null) {
            passOn(buffers);
        }
    }

    private void passOn(Buffers buffers) throws IOException {
        if (gathered > 0) {
            encode(CharBuffer.wrap(buffers.chars, 0, gathered), buffers);
        }
    }

    /** Half of a surrogate pair at the end is all that stays gathered. */
    private void encode(CharBuffer text, Buffers buffers) throws IOException {
        gathered = 0;
        ByteBuffer encoded = ByteBuffer.wrap(buffers.bytes);
        boolean more;
        do {
            more = encoder.encode(text, encoded.clear(), false).isOverflow();
            to.write(buffers.bytes, 0, encoded.position());
        } while (more);
        if (text.hasRemaining()) {
            buffers.chars[gathered++] = text.get();
        }
    }

    private void writeThrough(String more) throws IOException {
        String text = halfOfPair.isEmpty() ? more : halfOfPair + more;
        int whole = !text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1))
                ? text.length() - 1
                : text.length();
        halfOfPair = text.substring(whole);
        Charset charset = encoder.charset();
        if (charset.equals(StandardCharsets.UTF_8) || charset.equals(StandardCharsets.ISO_8859_1)) {
            to.write(text.substring(0, whole).getBytes(charset));
        } else {
            // Others may have a state, such as whether the byte order mark has been written.
            ByteBuffer bytes = ByteBuffer.allocate((whole + 2) * (int) Math.ceil(encoder.maxBytesPerChar()));
            encoder.encode(CharBuffer.wrap(text, 0, whole), bytes, false);
            to.write(bytes.array(), 0, bytes.position());
        }
    }

    @Override
    public void flush() throws IOException {
        passOn();
        to.flush();
    }

    @Override
    public void close() throws IOException {
        stopGathering();
        to.close();
    }

    /** Like Tomcat's, it takes no lock; but it does once the answer may be written by any thread. */
    private final class Printer extends PrintWriter {
        Printer() {
            super(TextOutput.this);
        }

        @Override
        public void write(String text, int offset, int count) {
            if (borrowed == null) {
                super.write(text, offset, count);
                return;
            }
            try {
                TextOutput.this.write(text, offset, count);
            } catch (IOException failed) {
                setError();
            }
        }

        @Override
        public void println() {
            write('\n');
        }
    }
}
