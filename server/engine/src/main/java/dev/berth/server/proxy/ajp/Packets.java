package dev.berth.server.proxy.ajp;

import dev.berth.config.text.Octets;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;

/** AJP's framing, and the packets that Tomcat sends. A payload that is too short throws BufferUnderflowException. */
final class Packets {
    static final int HEADER_SIZE = 4;
    static final int USUAL_SIZE = 8192;
    static final int LARGEST_SIZE = 65536;

    /** What every Tomcat takes in one packet of a body. */
    static final int USUAL_BODY = USUAL_SIZE - HEADER_SIZE - Short.BYTES;

    static final byte BODY = 3;
    static final byte HEAD = 4;
    static final byte END = 5;
    static final byte SEND_MORE = 6;
    static final byte PONG = 9;
    static final byte PING = 10;

    private static final short TO_TOMCAT = 0x1234;
    private static final short FROM_TOMCAT = 0x4142;
    private static final int HEADER_CODES = 0xa000;
    private static final int NO_STRING = 0xffff;

    /** In the order of their codes, from 1. */
    private static final List<String> HEADERS = List.of(
            "Content-Type",
            "Content-Language",
            "Content-Length",
            "Date",
            "Last-Modified",
            "Location",
            "Set-Cookie",
            "Set-Cookie2",
            "Servlet-Engine",
            "Status",
            "WWW-Authenticate");

    record Head(int status, HttpFields.Mutable fields) {}

    private Packets() {}

    static ByteBuffer of(byte... payload) {
        return start(payload.length).put(payload).flip();
    }

    /** Takes at most so many bytes of a body. A packet with none ends it. */
    static ByteBuffer body(ByteBuffer bytes, int most) {
        int size = Math.min(bytes.remaining(), most);
        ByteBuffer packet = start(Short.BYTES + size).putShort((short) size).put(bytes.slice(bytes.position(), size));
        bytes.position(bytes.position() + size);
        return packet.flip();
    }

    /** The size of the packet that the bytes begin with, or of a header if they are too few to tell. */
    static int sizeOfNext(ByteBuffer bytes) throws ProtocolException {
        if (bytes.remaining() < HEADER_SIZE) {
            return HEADER_SIZE;
        }
        if (bytes.getShort(bytes.position()) != FROM_TOMCAT) {
            throw new ProtocolException("it does not speak AJP");
        }
        return HEADER_SIZE + Short.toUnsignedInt(bytes.getShort(bytes.position() + Short.BYTES));
    }

    static Head head(ByteBuffer payload) throws ProtocolException {
        int status = number(payload);
        if (status < HttpStatus.OK_200 || status > 999) {
            throw new ProtocolException("it sent the status " + status);
        }
        string(payload, number(payload));
        HttpFields.Mutable fields = HttpFields.build();
        for (int left = number(payload); left > 0; left--) {
            int lengthOrCode = number(payload);
            int code = lengthOrCode - HEADER_CODES;
            String name = code > 0 && code <= HEADERS.size() ? HEADERS.get(code - 1) : string(payload, lengthOrCode);
            fields.add(new HttpField(name, string(payload, number(payload))));
        }
        return new Head(status, fields);
    }

    static ByteBuffer content(ByteBuffer payload) {
        int size = number(payload);
        if (size > payload.remaining()) {
            throw new BufferUnderflowException();
        }
        return payload.slice(payload.position(), size);
    }

    static int number(ByteBuffer payload) {
        return Short.toUnsignedInt(payload.getShort());
    }

    private static String string(ByteBuffer payload, int length) {
        if (length == NO_STRING) {
            return "";
        }
        if (length > payload.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] text = new byte[length];
        payload.get(text).get();
        return Octets.of(text);
    }

    private static ByteBuffer start(int payloadSize) {
        return ByteBuffer.allocate(HEADER_SIZE + payloadSize)
                .putShort(TO_TOMCAT)
                .putShort((short) payloadSize);
    }
}
