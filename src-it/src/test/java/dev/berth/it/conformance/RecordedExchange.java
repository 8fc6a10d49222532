package dev.berth.it.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** A request and httpd's answer, as the lines of a case without their marks and with placeholders unfilled. */
public record RecordedExchange(List<String> request, List<String> answer) {
    static RecordedExchange parse(String block) {
        List<String> request = new ArrayList<>();
        List<String> answer = new ArrayList<>();
        for (String line : block.split("\n")) {
            String text = line.substring(Math.min(2, line.length()));
            if (line.startsWith(">")) {
                request.add(text);
            } else if (line.startsWith("<")) {
                answer.add(text);
            } else if (!line.startsWith("#")) {
                throw new IllegalArgumentException("an exchange line starts with #, > or <: " + line);
            }
        }
        return new RecordedExchange(List.copyOf(request), List.copyOf(answer));
    }

    /** The recorded status; none where the connection or handshake was refused. */
    public OptionalInt status() {
        return answer.stream()
                .filter(line -> line.matches("\\d{3}"))
                .mapToInt(Integer::parseInt)
                .findFirst();
    }
}
