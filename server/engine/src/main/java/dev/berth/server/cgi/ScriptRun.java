package dev.berth.server.cgi;

import dev.berth.config.logs.Severity;
import dev.berth.config.model.Origin;
import dev.berth.server.core.gateway.CgiHead;
import dev.berth.server.core.gateway.ScriptHeaders;
import dev.berth.server.core.log.Logs;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Target;
import dev.berth.server.ground.log.Note;
import dev.berth.server.ground.process.Child;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.function.BooleanSupplier;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;

/** One script from its start to its end, on a thread that may wait. */
final class ScriptRun implements Runnable {
    /** How long an answer is held back for the rest of the body, whose refusal would replace it. */
    private static final long BODY_WAIT_MILLIS = 250;

    private final Exchange exchange;
    private final Lookup lookup;
    private final Script script;
    private final Logs logs;
    private final BooleanSupplier stopping;
    private final ScriptLog scriptLog;

    ScriptRun(Exchange exchange, Script script, Logs logs, BooleanSupplier stopping) {
        this.exchange = exchange;
        this.lookup = exchange.lookup();
        this.script = script;
        this.logs = logs;
        this.stopping = stopping;
        this.scriptLog = new ScriptLog(lookup, script);
    }

    @Override
    public void run() {
        Child child;
        try {
            child = Child.start(script.command(lookup), this::complained);
        } catch (IOException refused) {
            fail(HttpStatus.INTERNAL_SERVER_ERROR_500, "cannot run the script (" + refused.getMessage() + ")", "");
            return;
        }
        try (child) {
            BodyFeed feed = BodyFeed.start(exchange, child, scriptLog.bodyBytes());
            ScriptOutput output = new ScriptOutput(exchange, child, feed, stopping);
            try {
                Runnable completion = script.shellCommand() != null
                        ? passAll(output)
                        : script.isRaw() ? passRaw(output) : answer(output, feed);
                feed.discardRest();
                output.checkWanted();
                completion.run();
                output.seeOut();
            } catch (ScriptOutput.Failure failure) {
                child.terminate();
                feed.discardRest();
                fail(failure.status, String.valueOf(failure.getMessage()), feed.start());
                child.end();
            } catch (IOException | RuntimeException unsent) {
                child.terminate();
                exchange.callback().failed(unsent);
                child.end();
                feed.discardRest();
            }
        } catch (InterruptedException stopped) {
            exchange.callback().failed(stopped);
        }
    }

    /** Sends all but the end of the answer, and returns what completes it. */
    private Runnable answer(ScriptOutput output, BodyFeed feed)
            throws ScriptOutput.Failure, IOException, InterruptedException {
        CgiHead head = new CgiHead();
        ByteBuffer bytes = readHead(head, output);
        HttpFields.Mutable headers = ScriptHeaders.sort(head.fields(), lookup);
        int condition = ScriptHeaders.judge(head.status(), headers, lookup);
        String location = condition == HttpStatus.OK_200 ? ScriptHeaders.redirectOf(head, lookup) : null;
        if (location != null || condition == HttpStatus.PRECONDITION_FAILED_412) {
            output.discard();
            if (location != null && location.startsWith("/")) {
                return () -> exchange.redirect(location);
            }
            int code = location == null ? condition : HttpStatus.FOUND_302;
            return () -> exchange.fail(new Target.Status(code, location, Origin.DEFAULT));
        }
        int status = condition != HttpStatus.OK_200 ? condition : ScriptHeaders.statusOf(head, lookup);
        Response response = exchange.response();
        response.setStatus(status);
        if (status == HttpStatus.NOT_MODIFIED_304 || status == HttpStatus.NO_CONTENT_204) {
            headers.remove(EnumSet.of(HttpHeader.CONTENT_TYPE, HttpHeader.CONTENT_LENGTH));
            headers.forEach(response.getHeaders()::put);
            output.discard();
            return () -> response.write(true, null, exchange.callback());
        }
        headers.forEach(response.getHeaders()::put);
        feed.await(BODY_WAIT_MILLIS);
        output.checkWanted();
        if (exchange.request().getMethod().equals("HEAD")) {
            Content.Sink.write(response, false, BufferUtil.EMPTY_BUFFER);
            output.discard();
        } else {
            if (!String.valueOf(headers.get(HttpHeader.CONTENT_TYPE)).startsWith("text/event-stream")) {
                bytes = output.gather(bytes);
            }
            if (output.hasEnded()) {
                ByteBuffer whole = bytes;
                return () -> response.write(true, whole, exchange.callback());
            }
            for (bytes = bytes.hasRemaining() ? bytes : output.next(); bytes.hasRemaining(); bytes = output.next()) {
                Content.Sink.write(response, false, bytes);
            }
        }
        return () -> response.write(true, null, exchange.callback());
    }

    /** Gives the bytes that came after it. */
    private ByteBuffer readHead(CgiHead head, ScriptOutput output) throws ScriptOutput.Failure {
        try {
            for (ByteBuffer bytes = output.next(); bytes.hasRemaining(); bytes = output.next()) {
                scriptLog.printed(bytes);
                if (head.parse(bytes)) {
                    return bytes;
                }
            }
        } catch (ProtocolException malformed) {
            throw new ScriptOutput.Failure(
                    HttpStatus.INTERNAL_SERVER_ERROR_500, String.valueOf(malformed.getMessage()));
        }
        throw new ScriptOutput.Failure(
                HttpStatus.INTERNAL_SERVER_ERROR_500,
                head.isEmpty() ? "End of script output before headers" : "Premature end of script headers");
    }

    private Runnable passAll(ScriptOutput output) throws ScriptOutput.Failure, IOException {
        for (ByteBuffer bytes = output.next(); bytes.hasRemaining(); bytes = output.next()) {
            Content.Sink.write(exchange.response(), false, bytes);
        }
        return () -> exchange.response().write(true, null, exchange.callback());
    }

    private Runnable passRaw(ScriptOutput output) throws ScriptOutput.Failure, IOException {
        // No filter and no Header line has a say in it.
        Response response = Response.getOriginalResponse(exchange.response());
        new RawAnswer(response).copy(output);
        return () -> response.write(true, null, exchange.callback());
    }

    private void fail(int status, String cause, String body) {
        scriptLog.write(status, cause, body);
        exchange.fail(lookup.refuse(status, CgiFeature.MODULE, Origin.DEFAULT, cause + ": " + script.file()));
    }

    private void complained(String line) {
        scriptLog.complained(line);
        logs.write(
                lookup.site(),
                new Note(
                        Severity.ERROR,
                        CgiFeature.MODULE,
                        Origin.DEFAULT,
                        "stderr from " + script.file() + ": " + line));
    }
}
