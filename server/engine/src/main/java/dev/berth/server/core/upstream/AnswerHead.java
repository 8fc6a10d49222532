package dev.berth.server.core.upstream;

import java.net.ProtocolException;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;

/**
 * A back end's status and headers, and what they say of the body and the connection.
 *
 * @param length of the body that follows, or {@link #CHUNKED} or {@link #UNTIL_CLOSE}
 * @param persistent whether the back end takes another request, and there is no doubt where its next answer begins
 */
public record AnswerHead(int status, HttpFields fields, long length, boolean persistent) {
    public static final int MOST_BYTES = 64 * 1024;

    static final long CHUNKED = -1;
    static final long UNTIL_CLOSE = -2;

    private static final int MOST_DIGITS = 18;

    /**
     * Refuses lengths that differ. Like httpd, it lets a Transfer-Encoding overrule a length, and then trusts the
     * connection no further. It leaves no Content-Length in the fields but one that holds.
     */
    static AnswerHead of(String method, boolean http10, int status, HttpFields.Mutable fields)
            throws ProtocolException {
        int lengths = 0;
        long length = UNTIL_CLOSE;
        boolean coded = false;
        boolean closes = false;
        boolean keepsAlive = !http10;
        for (int i = 0; i < fields.size(); i++) {
            HttpField field = fields.getField(i);
            if (field.getHeader() == HttpHeader.CONTENT_LENGTH) {
                length = sameLength(length, number(field.getValue()));
                lengths++;
            } else if (field.getHeader() == HttpHeader.TRANSFER_ENCODING) {
                coded = true;
            } else if (field.getHeader() == HttpHeader.CONNECTION) {
                closes |= !field.getValue().equals("keep-alive") && field.contains("close");
                keepsAlive = keepsAlive || field.contains("keep-alive");
            }
        }
        if (coded) {
            length = endsWithChunked(fields.getCSV(HttpHeader.TRANSFER_ENCODING, false)) ? CHUNKED : UNTIL_CLOSE;
            fields.remove(HttpHeader.CONTENT_LENGTH);
        } else if (lengths > 1) {
            fields.put(HttpHeader.CONTENT_LENGTH, length);
        }
        boolean tunnel = method.equals("CONNECT") && HttpStatus.isSuccess(status);
        boolean doubtful = tunnel
                || (coded && (http10 || lengths > 0))
                || (status == HttpStatus.NO_CONTENT_204 && (coded || length > 0));
        boolean bodiless = tunnel
                || method.equals("HEAD")
                || HttpStatus.isInformational(status)
                || status == HttpStatus.NO_CONTENT_204
                || status == HttpStatus.NOT_MODIFIED_304;
        length = bodiless ? 0 : length;
        return new AnswerHead(status, fields, length, keepsAlive && !closes && !doubtful && length != UNTIL_CLOSE);
    }

    public boolean isInterim() {
        return HttpStatus.isInterim(status);
    }

    private static long sameLength(long earlier, long length) throws ProtocolException {
        if (earlier != UNTIL_CLOSE && earlier != length) {
            throw new ProtocolException("it stated different lengths for its answer");
        }
        return length;
    }

    private static long number(String digits) throws ProtocolException {
        long number = digits.isEmpty() || digits.length() > MOST_DIGITS ? -1 : 0;
        for (int i = 0; i < digits.length() && number >= 0; i++) {
            char digit = digits.charAt(i);
            number = digit >= '0' && digit <= '9' ? number * 10 + digit - '0' : -1;
        }
        if (number < 0) {
            throw new ProtocolException("its Content-Length is no number");
        }
        return number;
    }

    private static boolean endsWithChunked(List<String> codings) {
        return !codings.isEmpty() && codings.get(codings.size() - 1).equalsIgnoreCase("chunked");
    }
}
