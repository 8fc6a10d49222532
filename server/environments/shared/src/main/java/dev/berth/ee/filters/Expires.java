package dev.berth.ee.filters;

import dev.berth.server.webapp.request.AppRequest;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;

/** ExpiresFilter: gives an answer a lifetime by its type, at the moment when its head is sent. */
final class Expires implements ReadyFilter {
    private static final String BY_TYPE = "ExpiresByType";
    private static final Pattern AMOUNT =
            Pattern.compile("\\G +(-?\\d{1,9}) +(year|month|week|day|hour|minute|second)s?\\b");

    private record Lifetime(boolean sinceChange, List<UnaryOperator<ZonedDateTime>> steps) {}

    /** By type, by major type, and under "" for all others. */
    private final Map<String, Lifetime> lifetimes = new HashMap<>();

    private final Set<String> excluded;

    Expires(Parameters given) {
        excluded = given.list("ExpiresExcludedResponseStatusCodes", "304");
        for (String name : given.names()) {
            if (name.startsWith(BY_TYPE) || name.equalsIgnoreCase("ExpiresDefault")) {
                String type = name.startsWith(BY_TYPE) ? name.substring(BY_TYPE.length()) : "";
                lifetimes.put(plain(type), parse(given.text(name, "")));
            }
        }
    }

    private static String plain(String type) {
        return type.replace(" ", "").toLowerCase(Locale.ROOT);
    }

    private static Lifetime parse(String written) {
        String text = written.toLowerCase(Locale.ROOT)
                .replaceFirst("^a(\\d+)$", "access $1 seconds")
                .replaceFirst("^m(\\d+)$", "modification $1 seconds");
        String amounts = text.replaceFirst("^(access|now|modification)( +plus)?", "");
        if (amounts.isEmpty() || !AMOUNT.matcher(amounts).replaceAll("").isEmpty()) {
            throw new IllegalArgumentException("'" + written + "' is no lifetime, such as 'access plus 1 day'");
        }
        List<UnaryOperator<ZonedDateTime>> steps = new ArrayList<>();
        AMOUNT.matcher(amounts).results().forEach(amount -> {
            ChronoUnit unit = ChronoUnit.valueOf(amount.group(2).toUpperCase(Locale.ROOT) + "S");
            steps.add(time -> time.plus(Integer.parseInt(amount.group(1)), unit));
        });
        return new Lifetime(text.startsWith("m"), steps);
    }

    @Override
    public void filter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getMethod().matches("GET|HEAD")
                && request.getAttribute(AppRequest.ATTRIBUTE) instanceof AppRequest core) {
            core.answer().add(this::stamp);
        }
        chain.doFilter(request, response);
    }

    private void stamp(int status, HttpFields.Mutable headers) {
        String control = String.join(", ", headers.getValuesList(HttpHeader.CACHE_CONTROL));
        String type = plain(Objects.requireNonNullElse(headers.get(HttpHeader.CONTENT_TYPE), ""));
        Lifetime lifetime = Stream.of(type, type.replaceFirst(";.*", ""), type.replaceFirst("/.*", ""), "")
                .map(lifetimes::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (lifetime == null
                || excluded.contains(String.valueOf(status))
                || headers.contains(HttpHeader.EXPIRES)
                || control.matches(".*(max-age|no-store).*")) {
            return;
        }
        Instant now = Instant.now();
        long changed = lifetime.sinceChange() ? headers.getDateField(HttpHeader.LAST_MODIFIED) : -1;
        ZonedDateTime end = (changed < 0 ? now : Instant.ofEpochMilli(changed)).atZone(ZoneId.systemDefault());
        for (UnaryOperator<ZonedDateTime> step : lifetime.steps()) {
            end = step.apply(end);
        }
        String age = "max-age=" + Duration.between(now, end).toSeconds();
        headers.put(HttpHeader.CACHE_CONTROL, control.isEmpty() ? age : control + ", " + age);
        headers.putDate(HttpHeader.EXPIRES, end.toInstant().toEpochMilli());
    }
}
