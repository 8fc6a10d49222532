package dev.berth.server.core.log;

import dev.berth.config.expr.Variable;
import dev.berth.config.logs.AccessFormat;
import dev.berth.config.logs.AccessLog;
import dev.berth.config.text.Octets;
import dev.berth.config.vhost.HostSettings;
import dev.berth.server.core.expr.Expressions;
import dev.berth.server.core.expr.Variables;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.SelfUrl;
import dev.berth.server.ground.http.Incoming;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** A finished request, ready to be put in any number of formats. */
final class AccessLine {
    private final Request request;
    private final Response response;
    private final Lookup last;
    private final Lookup first;

    private final long elapsedMicros;

    AccessLine(Request request, Response response, Lookup last) {
        this.request = request;
        this.response = response;
        this.last = last;
        this.first = last.original();

        this.elapsedMicros = (System.nanoTime() - request.getBeginNanoTime()) / 1000;
    }

    /** As in httpd, conditions look at the request as it came, before any internal redirect. */
    boolean belongsIn(AccessLog log) {
        String env = log.env();
        if (env != null
                && (env.startsWith("!")
                        ? first.env().containsKey(env.substring(1))
                        : !first.env().containsKey(env))) {
            return false;
        }
        return log.when() == null
                || Expressions.test(
                        log.when(), first, status(first), response.getHeaders().asImmutable());
    }

    LineBytes in(AccessFormat format) {
        LineBytes out = new LineBytes();
        int status = response.getStatus();
        for (int i = 0; i < format.items().size(); i++) {
            AccessFormat.Item item = format.items().get(i);
            Lookup lookup = item.original() ? first : last;
            String value = item.appliesTo(status) ? value(item.field(), item.argument(), lookup) : null;
            if (value == null) {
                out.append('-');
            } else if (item.field() == AccessFormat.Field.TEXT || item.field() == AccessFormat.Field.TIME) {
                out.append(value);
            } else if (item.field() == AccessFormat.Field.USER && value.isEmpty()) {
                out.append("\"\"");
            } else {
                out.appendEscaped(value);
            }
        }
        out.append('\n');
        return out;
    }

    private @Nullable String value(AccessFormat.Field field, String argument, Lookup lookup) {
        Incoming incoming = lookup.incoming();
        return switch (field) {
            case TEXT -> argument;
            case CLIENT_HOST ->
                Variables.value(argument.equals("c") ? Variable.CONN_REMOTE_ADDR : Variable.REMOTE_HOST, lookup);
            case CLIENT_ADDRESS ->
                Variables.value(argument.equals("c") ? Variable.CONN_REMOTE_ADDR : Variable.REMOTE_ADDR, lookup);
            case LOCAL_ADDRESS -> Variables.value(Variable.SERVER_ADDR, lookup);
            case PORT -> port(argument, lookup);
            case SITE_NAME -> lookup.site().name();
            case ASKED_NAME -> askedName(lookup);
            case USER -> lookup.request().user;
            case REQUEST_LINE -> requestLine(incoming);
            case METHOD -> lookup.request().method;
            case PATH -> lookup.request().uri;
            case QUERY -> lookup.request().query == null ? "" : "?" + lookup.request().query;
            case PROTOCOL -> incoming.protocol();
            case FILENAME -> lookup.route().filename;
            case HANDLER -> lookup.route().handler;
            case STATUS -> Integer.toString(status(lookup));
            case REQUEST_HEADER -> lookup.header(argument);
            case RESPONSE_HEADER -> responseHeader(argument);
            case REQUEST_TRAILER -> trailer(request.getTrailers(), argument);
            case RESPONSE_TRAILER ->
                response.getTrailersSupplier() == null
                        ? null
                        : trailer(response.getTrailersSupplier().get(), argument);
            case COOKIE -> cookie(argument, lookup);
            case ENV -> lookup.env().get(argument);
            case NOTE -> lookup.notes().get(argument);
            case VARIABLE -> variable(argument, lookup);
            case TLS_DETAIL -> tlsDetail(argument, lookup);
            case BODY_BYTES -> Long.toString(bodyBytes());
            case BODY_BYTES_OR_DASH -> bodyBytes() == 0 ? null : Long.toString(bodyBytes());
            case BYTES_IN -> Long.toString(Traffic.received(request, incoming));
            case BYTES_OUT -> Long.toString(Traffic.sent(request, response));
            case BYTES_BOTH_WAYS ->
                Long.toString(Traffic.received(request, incoming) + Traffic.sent(request, response));
            case TIME -> time(argument, incoming);
            case MICROSECONDS -> Long.toString(elapsedMicros);
            case DURATION -> duration(argument);
            case PROCESS -> process(argument);
            case EARLIER_REQUESTS ->
                Long.toString(Math.max(
                        0, request.getConnectionMetaData().getConnection().getMessagesIn() - 1));
            case CONNECTION_STATE -> connectionState();
            case IDENT, LOG_ID, TIME_TO_FIRST_BYTE -> null;
        };
    }

    private int status(Lookup lookup) {
        return lookup.equals(last) ? response.getStatus() : lookup.answer().status;
    }

    private long bodyBytes() {
        return first.incoming().method().equals("HEAD") ? 0 : Math.max(0, Response.getContentBytesWritten(response));
    }

    /** Never asks DNS, since the caller may not wait. */
    static String askedName(Lookup lookup) {
        boolean fromDns = lookup.settings().get(HostSettings.CANONICAL_NAME) == HostSettings.CanonicalName.DNS;
        return fromDns ? lookup.site().name() : SelfUrl.host(lookup);
    }

    private static String requestLine(Incoming incoming) {
        String line = incoming.requestLine();
        return incoming.target().isAbsolute() ? line.replaceFirst("^([^/]*//[^/:@]*+:)[^/]*@", "$1XXXXXXXX@") : line;
    }

    private static String port(String which, Lookup lookup) {
        int named = lookup.site().namedPort();
        return switch (Octets.lower(which)) {
            case "", "canonical" -> Integer.toString(named != 0 ? named : SelfUrl.defaultPort(lookup));
            case "local" -> Integer.toString(lookup.incoming().local().getPort());
            case "remote" -> Variables.value(Variable.REMOTE_PORT, lookup);
            default -> which;
        };
    }

    private @Nullable String responseHeader(String name) {
        String value = response.getHeaders().get(name);
        if (value != null && name.equalsIgnoreCase("Content-Type")) {
            return HttpField.stripParameters(value);
        }
        return value != null && name.equalsIgnoreCase("Set-Cookie")
                ? String.join(", ", response.getHeaders().getValuesList(name))
                : value;
    }

    private static @Nullable String trailer(@Nullable HttpFields trailers, String name) {
        return trailers == null ? null : trailers.get(name);
    }

    private static @Nullable String cookie(String name, Lookup lookup) {
        for (String cookie : String.join(";", lookup.request().headers.getValuesList(HttpHeader.COOKIE))
                .split(";", -1)) {
            int equals = cookie.indexOf('=');
            if (equals > 0
                    && equals + 1 < cookie.length()
                    && cookie.substring(0, equals).strip().equalsIgnoreCase(name)) {
                return cookie.substring(equals + 1).strip();
            }
        }
        return null;
    }

    private static @Nullable String variable(String name, Lookup lookup) {
        Function<Lookup, String> variable = Variables.named(name);
        String value = variable == null ? "" : variable.apply(lookup);
        return value.isEmpty() ? null : value;
    }

    private static @Nullable String tlsDetail(String name, Lookup lookup) {
        return switch (Octets.lower(name)) {
            case "version" -> variable("SSL_PROTOCOL", lookup);
            case "cipher" -> variable("SSL_CIPHER", lookup);
            case "subjectdn", "clientcert" -> variable("SSL_CLIENT_S_DN", lookup);
            case "issuerdn", "cacert" -> variable("SSL_CLIENT_I_DN", lookup);
            default -> null;
        };
    }

    private String time(String format, Incoming incoming) {
        boolean end = format.equals("end") || format.startsWith("end:");
        boolean prefixed = end || format.equals("begin") || format.startsWith("begin:");
        String rest = !prefixed ? format : format.contains(":") ? format.substring(format.indexOf(':') + 1) : "";
        return LogTime.forAccessLog(rest, 1000 * incoming.receivedMillis() + (end ? elapsedMicros : 0));
    }

    private String duration(String unit) {
        return switch (Octets.lower(unit)) {
            case "", "s" -> Long.toString(elapsedMicros / 1_000_000);
            case "ms" -> Long.toString(elapsedMicros / 1000);
            case "us" -> Long.toString(elapsedMicros);
            default -> unit;
        };
    }

    private static String process(String which) {
        return switch (Octets.lower(which)) {
            case "", "pid" -> ErrorLine.PID;
            case "tid" -> Long.toString(Thread.currentThread().getId());
            case "hextid" -> Long.toHexString(Thread.currentThread().getId());
            default -> which;
        };
    }

    private String connectionState() {
        if (!response.isCompletedSuccessfully()) {
            return "X";
        }
        return request.getConnectionMetaData().isPersistent() ? "+" : "-";
    }
}
