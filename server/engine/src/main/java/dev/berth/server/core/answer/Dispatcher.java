package dev.berth.server.core.answer;

import dev.berth.server.core.body.Bodiless;
import dev.berth.server.core.body.BodyLimit;
import dev.berth.server.core.decide.Decider;
import dev.berth.server.core.log.Logs;
import dev.berth.server.core.request.Decision;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.seam.Front;
import dev.berth.server.core.seam.HookTable;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Carries a decision out: sets the filters up, and hands the target to the feature that answers its kind. */
public record Dispatcher(Decider decider, HookTable hooks, Logs logs) {
    public void respond(Decision decision, Request request, Response response, Callback callback) {
        Lookup lookup = decision.lookup();
        Target target = decision.target();
        lookup.attachTo(request);
        logs.writeNotes(lookup);
        response.setStatus(lookup.answer().status);
        if (lookup.answer().headers.size() > 0 && !target.isMadeUp(lookup.answer().status)) {
            response.getHeaders().add(lookup.answer().headers);
        }
        Exchange exchange = new Exchange(
                request, response, callback, lookup, outcome -> recover(lookup, outcome, request, response, callback));
        Front front = hooks.frontFor(lookup);
        if (front == null) {
            filterAndAnswer(decision, exchange);
        } else {
            front.answer(exchange, target, onward -> filterAndAnswer(decision, onward));
        }
    }

    private void filterAndAnswer(Decision decision, Exchange bare) {
        Lookup lookup = decision.lookup();
        Request request = bare.request();
        Response response = FilteredResponse.wrap(
                decision, hooks.filtersFor(decision), request, DefaultCharset.wrap(lookup, request, bare.response()));
        Exchange exchange =
                new Exchange(BodyLimit.wrap(lookup, request), response, bare.callback(), lookup, bare.failure());
        hooks.handlerOf(decision.target()).answer(hooks.intercepted(exchange, decision.target()), decision.target());
    }

    private void recover(Lookup lookup, Outcome outcome, Request request, Response response, Callback callback) {
        if (response.isCommitted()) {
            logs.writeNotes(lookup);
            callback.failed(new EofException("the answer failed after it had begun"));
            return;
        }
        Exchange.dispatch(request, callback, () -> {
            response.reset();
            Request next = outcome instanceof Outcome.InternalRedirect ? new Bodiless(request) : request;
            respond(decider.recover(lookup, outcome), next, response, callback);
        });
    }
}
