package dev.berth.it.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the parts of HTTP/1 messages, requests and responses alike. */
public final class HttpInput {
    private final InputStream in;

    public HttpInput(InputStream in) {
        this.in = new BufferedInputStream(in);
    }

    /** What has not been read yet. */
    public InputStream stream() {
        return in;
    }

    /** A line without its ending, or null at the end of the stream. */
    public String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int octet = in.read(); octet != '\n'; octet = in.read()) {
            if (octet < 0) {
                return line.size() == 0 ? null : line.toString(ISO_8859_1);
            }
            line.write(octet);
        }
        String text = line.toString(ISO_8859_1);
        return text.endsWith("\r") ? text.substring(0, text.length() - 1) : text;
    }

    public List<Map.Entry<String, String>> headers() throws IOException {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        for (String line = line(); line != null && !line.isEmpty(); line = line()) {
            String[] parts = line.split(":[ \t]*", 2);
            headers.add(Map.entry(parts[0], parts.length > 1 ? parts[1] : ""));
        }
        return headers;
    }

    /** The body that the headers frame; empty where they give neither a length nor chunks. */
    public Optional<byte[]> framedBody(List<Map.Entry<String, String>> headers) throws IOException {
        if (first(headers, "Transfer-Encoding")
                .filter("chunked"::equalsIgnoreCase)
                .isPresent()) {
            return Optional.of(chunks());
        }
        Optional<String> length = first(headers, "Content-Length");
        return length.isPresent() ? Optional.of(exactly(Integer.parseInt(length.get()))) : Optional.empty();
    }

    public static Optional<String> first(List<Map.Entry<String, String>> headers, String name) {
        return headers.stream()
                .filter(header -> header.getKey().equalsIgnoreCase(name))
                .map(header -> header.getValue().strip())
                .findFirst();
    }

    private byte[] chunks() throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (int size = chunkSize(); size > 0; size = chunkSize()) {
            body.write(exactly(size));
            exactly(2);
        }
        headers();
        return body.toByteArray();
    }

    private int chunkSize() throws IOException {
        String line = line();
        if (line == null) {
            throw new EOFException("the body ends before its last chunk");
        }
        return Integer.parseInt(line.split(";")[0].strip(), 16);
    }

    private byte[] exactly(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException("the body ends after " + bytes.length + " of " + length + " bytes");
        }
        return bytes;
    }
}
