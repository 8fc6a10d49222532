package dev.berth.it.conformance;

import dev.berth.config.text.Octets;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Answers with the CGI variables that PHP applications route by, then the body. Shaped as {@link HttpEcho} is. */
final class FastCgiEcho {
    private static final int END_REQUEST = 3;
    private static final int PARAMS = 4;
    private static final int STDIN = 5;
    private static final int STDOUT = 6;
    private static final int LONGEST_RECORD = 0xffff;
    private static final Pattern SHOWN = Pattern.compile("REQUEST_(METHOD|URI)|SCRIPT_(NAME|FILENAME)|PATH_INFO"
            + "|QUERY_STRING|DOCUMENT_ROOT|HTTPS|SERVER_NAME|REMOTE_(ADDR|USER)|REDIRECT_(URL|STATUS)"
            + "|CONTENT_(TYPE|LENGTH)|HTTP_(AUTHORIZATION|PROXY|HOST|COOKIE)|APP_\\w+");

    private FastCgiEcho() {}

    static void serve(Socket connection) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(connection.getInputStream()));
        ByteArrayOutputStream parameters = new ByteArrayOutputStream();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        while (true) {
            int type = in.readUnsignedShort() & 0xff;
            int id = in.readUnsignedShort();
            int length = in.readUnsignedShort();
            int padding = in.readUnsignedShort() >> 8;
            byte[] content = in.readNBytes(length);
            in.skipNBytes(padding);
            if (type == PARAMS) {
                parameters.write(content);
            } else if (type == STDIN && length > 0) {
                body.write(content);
            } else if (type == STDIN) {
                respond(
                        connection,
                        id,
                        answer(pairs(ByteBuffer.wrap(parameters.toByteArray()))) + Octets.of(body.toByteArray()));
                return;
            }
        }
    }

    private static String answer(Map<String, String> variables) {
        String query = variables.getOrDefault("QUERY_STRING", "");
        StringBuilder head = new StringBuilder("Content-Type:text/plain\r\n");
        EchoBackends.parameter(query, "status")
                .forEach(status -> head.append("Status:").append(status).append("\r\n"));
        EchoBackends.parameter(query, "h").forEach(header -> head.append(header).append("\r\n"));
        String shown = variables.entrySet().stream()
                .filter(variable -> SHOWN.matcher(variable.getKey()).matches())
                .map(variable -> variable.getKey() + "=" + variable.getValue() + "\n")
                .sorted()
                .collect(Collectors.joining());
        // php-fpm drops this prefix too.
        return head + "\r\n" + shown.replaceAll("(?<=SCRIPT_FILENAME=)proxy:fcgi://[^/]*/*", "/");
    }

    private static void respond(Socket connection, int id, String output) throws IOException {
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(connection.getOutputStream()));
        for (int start = 0; start < output.length(); start += LONGEST_RECORD) {
            write(out, STDOUT, id, output.substring(start, Math.min(output.length(), start + LONGEST_RECORD)));
        }
        write(out, STDOUT, id, "");
        write(out, END_REQUEST, id, "\0".repeat(8));
        out.flush();
    }

    private static void write(DataOutputStream out, int type, int id, String content) throws IOException {
        out.writeByte(1);
        out.writeByte(type);
        out.writeShort(id);
        out.writeShort(content.length());
        out.writeShort(0);
        out.writeBytes(content);
    }

    private static Map<String, String> pairs(ByteBuffer data) {
        Map<String, String> pairs = new HashMap<>();
        while (data.hasRemaining()) {
            byte[] name = new byte[size(data)];
            byte[] value = new byte[size(data)];
            data.get(name).get(value);
            pairs.put(Octets.of(name), Octets.of(value));
        }
        return pairs;
    }

    private static int size(ByteBuffer data) {
        return data.get(data.position()) < 0 ? data.getInt() & Integer.MAX_VALUE : data.get();
    }
}
