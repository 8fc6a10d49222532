package dev.berth.ee;

import dev.berth.ee.wire.BadParameters;
import dev.berth.server.webapp.valve.ErrorPages;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.UnavailableException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.jetty.ee11.servlet.ErrorPageErrorHandler;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.util.StringUtil;
import org.jspecify.annotations.Nullable;

/** Answers for a request that has failed: with the app's error page, the Host's, or a plain one that tells no cause. */
final class Errors {
    private static final int DEEPEST_CAUSE = 10;

    private final Visit visit;
    private final TomcatRequest request;
    private final TomcatResponse response;
    private final Map<String, String> pages;

    Errors(Visit visit) {
        this.visit = visit;
        this.request = visit.request;
        this.response = visit.response;
        this.pages =
                visit.app.app.getErrorHandler() instanceof ErrorPageErrorHandler own ? own.getErrorPages() : Map.of();
    }

    /** After sendError. */
    void reportStatus() throws IOException {
        String message = response.takeError();
        if (request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable given && showPageFor(given)) {
            return;
        }
        showPageForStatus(message);
    }

    void reportFailure(Throwable failure) throws IOException {
        if (causes(failure).anyMatch(EofException.class::isInstance) && response.isSent()) {
            throw new EofException(failure);
        }
        response.takeError();
        int status = statusOf(failure);
        response.setStatus(status);
        if (failure instanceof UnavailableException unavailable) {
            if (!unavailable.isPermanent()) {
                response.setDateHeader(
                        "Retry-After",
                        System.currentTimeMillis() + Math.max(1, unavailable.getUnavailableSeconds()) * 1000L);
            }
            showPageForStatus("");
            return;
        }
        if (status == HttpStatus.INTERNAL_SERVER_ERROR_500) {
            visit.app.log.error(
                    "{} failed in the servlet {}", request.getRequestURI(), visit.dispatch.servlet.getName(), failure);
        }
        request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, failure);
        if (!showPageFor(failure)) {
            showPageForStatus("");
        }
    }

    private static int statusOf(Throwable failure) {
        if (failure instanceof UnavailableException unavailable) {
            return unavailable.isPermanent() ? HttpStatus.NOT_FOUND_404 : HttpStatus.SERVICE_UNAVAILABLE_503;
        }
        return causes(failure)
                .mapToInt(cause -> cause instanceof HttpException http
                        ? http.getCode()
                        : Api.JAKARTA && cause instanceof BadParameters bad ? bad.status() : 0)
                .filter(status -> status != 0)
                .findFirst()
                .orElse(HttpStatus.INTERNAL_SERVER_ERROR_500);
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST_CAUSE);
    }

    /** False if no page names the exception's class. */
    private boolean showPageFor(Throwable failure) throws IOException {
        Throwable real =
                failure instanceof ServletException && failure.getCause() != null ? failure.getCause() : failure;
        String page = pageFor(failure);
        page = page != null ? page : pageFor(real);
        if (page == null) {
            return false;
        }
        request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, real);
        request.setAttribute(RequestDispatcher.ERROR_EXCEPTION_TYPE, real.getClass());
        show(page, HttpStatus.INTERNAL_SERVER_ERROR_500, Objects.requireNonNullElse(failure.getMessage(), ""));
        return true;
    }

    private @Nullable String pageFor(Throwable failure) {
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            if (pages.containsKey(type.getName())) {
                return pages.get(type.getName());
            }
        }
        return null;
    }

    private void showPageForStatus(String message) throws IOException {
        int status = response.getStatus();
        String page = pages.getOrDefault(String.valueOf(status), pages.get(ErrorPageErrorHandler.GLOBAL_ERROR_PAGE));
        if (page != null) {
            show(page, status, message);
        } else {
            makeUp(message);
        }
    }

    private void show(String page, int status, String message) throws IOException {
        request.setAttribute(RequestDispatcher.ERROR_STATUS_CODE, status);
        request.setAttribute(RequestDispatcher.ERROR_MESSAGE, message);
        request.setAttribute(RequestDispatcher.ERROR_REQUEST_URI, request.getRequestURI());
        request.setAttribute(RequestDispatcher.ERROR_SERVLET_NAME, visit.dispatch.servlet.getName());
        if (Api.JAKARTA) {
            request.setAttribute(Api.PREFIX + "error.method", request.getMethod());
            request.setAttribute(Api.PREFIX + "error.query_string", request.getQueryString());
        }
        boolean sent = response.isSent();
        try {
            Dispatcher dispatcher = Objects.requireNonNull(visit.app.dispatcher(page), "it is not in the app");
            if (sent) {
                dispatcher.include(request, response);
            } else {
                response.startOver();
                dispatcher.run(visit, DispatcherType.ERROR, request, response);
            }
            if (!sent) {
                response.takeError();
                return;
            }
        } catch (ServletException | IOException | RuntimeException failed) {
            visit.app.log.error("the error page {} failed", page, failed);
        }
        response.takeError();
        makeUp("");
    }

    /** What the app has written stays, as in Tomcat. If it has gone out, the answer is broken off; AJP had no way to do that, and just ended it. */
    private void makeUp(String message) throws IOException {
        int status = response.getStatus();
        if (response.isSent()) {
            response.flushBuffer();
            if (visit.core().cameByAjp()) {
                return;
            }
            throw new EofException("the answer is broken off");
        }
        response.setContentLengthLong(-1);
        boolean standard = HttpStatus.getCode(status) != null && status != HttpStatus.IM_A_TEAPOT_418;
        if (status < HttpStatus.BAD_REQUEST_400 || response.hasContent() || (!standard && message.isEmpty())) {
            return;
        }
        String title = status + " " + HttpStatus.getMessage(status);
        String page = "<!DOCTYPE html>\n<title>" + title + "</title>\n<h1>" + title + "</h1>\n"
                + (message.isEmpty() ? "" : "<p>" + StringUtil.sanitizeXmlString(message) + "</p>\n");
        response.startOver();
        response.setContentType(ErrorPages.TYPE);
        byte[] hosts = visit.app.setup.contextXml().errorPages().find(status);
        if (hosts == null) {
            response.setHeader("Content-Language", "en");
        }
        response.getOutputStream().write(Objects.requireNonNullElse(hosts, page.getBytes(StandardCharsets.UTF_8)));
    }
}
