package dev.berth.it.conformance;

import dev.berth.config.text.Octets;
import dev.berth.it.support.HttpInput;
import java.io.IOException;
import java.net.Socket;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpStatus;

/** Answers with the request that it received. ?status=N and ?h=Name:value shape the answer. */
final class HttpEcho {
    private static final Set<String> FRAMING =
            Set.of("connection", "keep-alive", "content-length", "transfer-encoding");

    private HttpEcho() {}

    static void serve(Socket connection) throws IOException {
        HttpInput input = new HttpInput(connection.getInputStream());
        for (String line = input.line(); line != null; line = input.line()) {
            String[] words = line.split(" +");
            List<Map.Entry<String, String>> headers = input.headers();
            if (has(headers, "Expect", "100-continue")) {
                connection.getOutputStream().write(Octets.toBytes("HTTP/1.1 100 Continue\r\n\r\n"));
            }
            String body = input.framedBody(headers).map(Octets::of).orElse("");
            String answer = answer(words[0], words[1], echo(words, headers) + body);
            connection.getOutputStream().write(Octets.toBytes(answer));
            boolean saidClose = answer.contains("\r\nConnection: close\r\n");
            if (saidClose || has(headers, "Connection", "close") || line.endsWith("HTTP/1.0")) {
                return;
            }
        }
    }

    private static boolean has(List<Map.Entry<String, String>> headers, String name, String value) {
        return HttpInput.first(headers, name).filter(value::equalsIgnoreCase).isPresent();
    }

    private static String echo(String[] requestLine, List<Map.Entry<String, String>> headers) {
        Map<String, String> joined = new TreeMap<>();
        headers.forEach(header ->
                joined.merge(Octets.lower(header.getKey()), header.getValue(), (first, next) -> first + ", " + next));
        joined.keySet().removeAll(FRAMING);
        StringBuilder echo = new StringBuilder(requestLine[0] + " " + requestLine[1] + "\n");
        joined.forEach(
                (name, value) -> echo.append(name).append(": ").append(value).append('\n'));
        return echo.toString();
    }

    private static String answer(String method, String target, String payload) {
        String query = target.contains("?") ? target.substring(target.indexOf('?') + 1) : "";
        int status = EchoBackends.parameter(query, "status").stream()
                .findFirst()
                .map(Integer::parseInt)
                .orElse(200);
        StringBuilder head = new StringBuilder("HTTP/1.1 " + status + " " + HttpStatus.getMessage(status) + "\r\n");
        head.append("Server: echo\r\nDate: ")
                .append(DateGenerator.formatDate(Instant.now()))
                .append("\r\nContent-Type: text/plain\r\n");
        EchoBackends.parameter(query, "h")
                .forEach(header -> head.append(header.replaceFirst(":", ": ")).append("\r\n"));
        head.append("Content-Length: ").append(payload.length()).append("\r\n\r\n");
        return head + (method.equals("HEAD") || HttpStatus.hasNoBody(status) ? "" : payload);
    }
}
