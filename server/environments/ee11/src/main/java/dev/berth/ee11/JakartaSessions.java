package dev.berth.ee11;

import dev.berth.server.webapp.session.SessionCookie;
import org.eclipse.jetty.ee11.servlet.SessionHandler;
import org.eclipse.jetty.server.Context;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.session.ManagedSession;

/** Jetty's handler, less the work that most requests have no use for. */
final class JakartaSessions extends SessionHandler {
    @Override
    protected RequestedSession resolveRequestedSessionId(Request request) {
        SessionCookie cookie = isUsingCookies() && request.getHttpURI().getParam() == null
                ? SessionCookie.in(request.getHeaders(), getSessionCookie())
                : SessionCookie.Other.UNCLEAR;
        if (cookie instanceof SessionCookie.One one) {
            ManagedSession session = getManagedSession(one.id());
            return new RequestedSession(
                    session != null && session.isValid() ? session : null, one.id(), RequestedSession.ID_FROM_COOKIE);
        }
        return cookie == SessionCookie.Other.NONE
                ? RequestedSession.NO_REQUESTED_SESSION
                : super.resolveRequestedSessionId(request);
    }

    /** Saving before the answer is the SessionGuard's job, so only the end is left to wait for. */
    @Override
    protected void addSessionStreamWrapper(Request request) {
        Context app = request.getContext();
        Request.addCompletionListener(request, failure -> {
            ManagedSession session = getManagedSession(request);
            if (session != null) {
                app.run(() -> complete(session), request);
            }
        });
    }
}
