package dev.berth.it.conformance;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A case's request with its placeholders filled in.
 *
 * @param options what follows the address: from, tls and sni
 * @param headers the lines as written
 */
public record CaseRequest(
        InetSocketAddress server, Map<String, String> options, String requestLine, List<String> headers, String body) {
    static CaseRequest parse(List<String> lines) {
        List<String> words = List.of(lines.get(0).split("\\s+"));
        Map<String, String> options = words.stream()
                .skip(1)
                .map(word -> word.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair.length > 1 ? pair[1] : ""));
        Map<Boolean, List<String>> quoted =
                lines.stream().skip(2).collect(Collectors.partitioningBy(line -> line.startsWith("\"")));
        int colon = words.get(0).lastIndexOf(':');
        return new CaseRequest(
                new InetSocketAddress(
                        words.get(0).substring(0, colon),
                        Integer.parseInt(words.get(0).substring(colon + 1))),
                options,
                lines.get(1),
                quoted.get(false),
                quoted.get(true).stream().map(JsonStrings::unquote).collect(Collectors.joining()));
    }

    /** The client's address, or null for any. */
    public InetAddress from() {
        return options.containsKey("from") ? new InetSocketAddress(options.get("from"), 0).getAddress() : null;
    }

    public boolean tls() {
        return options.containsKey("tls");
    }

    /** The name to send in the handshake, or null. */
    public String serverName() {
        return options.get("sni");
    }

    String[] protocols() {
        String version = options.getOrDefault("tls", "");
        return version.isEmpty() ? new String[0] : new String[] {"TLSv" + version};
    }

    /** What is sent. */
    public String text() {
        StringBuilder text = new StringBuilder(requestLine).append("\r\n");
        headers.forEach(header -> text.append(header).append("\r\n"));
        if (!body.isEmpty()) {
            text.append("Content-Length: ")
                    .append(body.getBytes(StandardCharsets.UTF_8).length)
                    .append("\r\n");
        }
        return text.append("\r\n").append(body).toString();
    }
}
