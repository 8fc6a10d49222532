package dev.berth.server.proxy.http;

import dev.berth.server.proxy.call.Backend;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpVersion;

/** A request's line and headers as bytes. Whatever a rule has put into them, it cannot begin another line. */
public final class RequestHead {
    private final String method;
    private final HttpVersion version;
    private final byte[] bytes;
    private int written;

    /** @param target the path and query, of which the path may be empty */
    public RequestHead(String method, String target, HttpVersion version, HttpFields fields) throws ProtocolException {
        this.method = method;
        this.version = version;
        String whole = target.isEmpty() || target.charAt(0) == '?' ? "/" + target : target;
        int size = method.length() + whole.length() + "  HTTP/1.1\r\n\r\n".length();
        for (int i = 0; i < fields.size(); i++) {
            HttpField field = fields.getField(i);
            size += field.getName().length() + field.getValue().length() + ": \r\n".length();
        }
        if (size > Backend.MOST_HEAD_BYTES) {
            throw new ProtocolException("the request's head is too large");
        }
        this.bytes = new byte[size];
        word(method);
        word(whole);
        line(version.asString());
        for (int i = 0; i < fields.size(); i++) {
            HttpField field = fields.getField(i);
            name(field.getHeader() == null ? field.getName() : field.getHeader().asString());
            line(field.getValue());
        }
        line("");
    }

    String method() {
        return method;
    }

    HttpVersion version() {
        return version;
    }

    ByteBuffer bytes() {
        return ByteBuffer.wrap(bytes);
    }

    private void word(String word) throws ProtocolException {
        int at = written;
        for (int i = 0; i < word.length(); i++) {
            char c = word.charAt(i);
            if (c <= ' ' || c > 0xff) {
                throw new ProtocolException("the request's line would hold a space or a control character");
            }
            bytes[at + i] = (byte) c;
        }
        written += word.length();
        bytes[written++] = ' ';
    }

    private void name(String name) {
        int at = written;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            bytes[at + i] = (byte) (c <= ' ' || c == ':' || c > 0xff ? '.' : c);
        }
        written += name.length();
        bytes[written++] = ':';
        bytes[written++] = ' ';
    }

    private void line(String text) {
        int at = written;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            bytes[at + i] = (byte) ((c < ' ' && c != '\t') || c > 0xff ? ' ' : c);
        }
        written += text.length();
        bytes[written++] = '\r';
        bytes[written++] = '\n';
    }
}
