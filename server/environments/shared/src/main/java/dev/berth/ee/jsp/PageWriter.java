package dev.berth.ee.jsp;

import jakarta.servlet.ServletResponse;
import jakarta.servlet.jsp.PageContext;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.apache.jasper.runtime.JspWriterImpl;
import org.apache.jasper.runtime.PageContextImpl;

/**
 * A page makes hundreds of tiny writes, and nearly all of them only add to the buffer. These are short enough for the
 * compiler to fold into the page, and a number needs no String. A write that would fill the buffer is left to Jasper.
 */
final class PageWriter extends JspWriterImpl {
    // Jasper has no way to give a page another writer, nor a subclass its buffer.
    private static final VarHandle WRITER = field(PageContextImpl.class, "baseOut", JspWriterImpl.class);
    private static final VarHandle BUFFER = field(JspWriterImpl.class, "cb", char[].class);
    private static final VarHandle USED = field(JspWriterImpl.class, "nextChar", int.class);
    private static final VarHandle CLOSED = field(JspWriterImpl.class, "closed", boolean.class);
    private static final VarHandle RESPONSE = field(JspWriterImpl.class, "response", ServletResponse.class);

    private static VarHandle field(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException renamed) {
            throw new IllegalStateException(owner.getName() + " has no field " + name, renamed);
        }
    }

    /** It takes effect when the page is next initialised. */
    static void giveTo(PageContext page) {
        WRITER.set(page, new PageWriter());
    }

    @Override
    public void write(String text) throws IOException {
        int at = reserve(text.length());
        if (at < 0) {
            write(text, 0, text.length());
        } else {
            text.getChars(0, text.length(), (char[]) BUFFER.get(this), at);
        }
    }

    @Override
    public void print(int number) throws IOException {
        int digits = 1;
        for (long power = 10; power <= number; power *= 10) {
            digits++;
        }
        int at = number < 0 ? -1 : reserve(digits);
        if (at < 0) {
            super.print(number);
            return;
        }
        char[] buffer = (char[]) BUFFER.get(this);
        int rest = number;
        int next = at + digits;
        do {
            buffer[--next] = (char) ('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
    }

    @Override
    public void print(long number) throws IOException {
        if (number == (int) number) {
            print((int) number);
        } else {
            super.print(number);
        }
    }

    /** Returns where so many characters go, or -1 if Jasper has to see to them. */
    private int reserve(int count) {
        int at = (int) USED.get(this);
        if (count >= bufferSize - at || (boolean) CLOSED.get(this) || (ServletResponse) RESPONSE.get(this) == null) {
            return -1;
        }
        USED.set(this, at + count);
        return at;
    }
}
