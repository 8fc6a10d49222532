package dev.berth.ee;

import dev.berth.ee.wire.BadParameters;
import dev.berth.ee.wire.ContentType;
import dev.berth.ee.wire.Multipart;
import dev.berth.ee.wire.ParameterList;
import dev.berth.ee.wire.Upload;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** A request's content in whichever form the app asks for first: bytes, text, parameters or parts. Nothing is read sooner. */
final class RequestBody {
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String PARSE_FAILED = "org.apache.catalina.parameter_parse_failed";
    private static final int SMALL_PART = 2048;

    private final HttpServletRequest jettys;
    private final Visit visit;
    private final Limits limits;
    private @Nullable String chosenEncoding;
    private @Nullable ServletInputStream stream;
    private @Nullable BufferedReader reader;
    private @Nullable Replay replay;
    private @Nullable ParameterList form;
    private boolean queryRead;
    private boolean fieldsRead;
    private @Nullable Map<String, String[]> parameters;
    private @Nullable List<Upload> parts;
    private @Nullable Exception partsFailure;

    RequestBody(HttpServletRequest jettys, Visit visit) {
        this.jettys = jettys;
        this.visit = visit;
        this.limits = visit.app.limits;
    }

    void replay(String contentType, byte[] content) {
        replay = new Replay(contentType.isEmpty() ? FORM : contentType, content);
        form = null;
        queryRead = false;
        fieldsRead = false;
        parameters = null;
    }

    @Nullable
    String type() {
        return replay != null ? replay.type : visit.core().getHeaders().get(HttpHeader.CONTENT_TYPE);
    }

    long length() {
        return replay != null ? replay.length : jettys.getContentLengthLong();
    }

    @Nullable
    String encoding() {
        if (chosenEncoding != null) {
            return chosenEncoding;
        }
        String type = type();
        String named = type == null ? null : ContentType.parse(type).charset();
        return named != null ? named : visit.app.context().getRequestCharacterEncoding();
    }

    void setEncoding(@Nullable String name) {
        if (reader == null) {
            chosenEncoding = name;
        }
    }

    private Charset charset() {
        return ContentType.charsetNamed(encoding(), StandardCharsets.ISO_8859_1);
    }

    private ServletInputStream content() throws IOException {
        return replay != null ? replay : jettys.getInputStream();
    }

    ServletInputStream stream() throws IOException {
        if (reader != null) {
            throw new IllegalStateException("getReader() has been called for this request");
        } else if (stream == null) {
            stream = content();
        }
        return stream;
    }

    BufferedReader reader() throws IOException {
        if (stream != null) {
            throw new IllegalStateException("getInputStream() has been called for this request");
        } else if (reader == null) {
            Charset charset = ContentType.charsetNamed(Objects.requireNonNullElse(encoding(), "ISO-8859-1"));
            reader = new BufferedReader(new InputStreamReader(content(), charset.newDecoder()));
        }
        return reader;
    }

    Map<String, String[]> parameters() {
        ParameterList fields = fields();
        if (parameters == null) {
            parameters = fields.over(Map.of());
        }
        return parameters;
    }

    /** Those of the query and the form. */
    ParameterList fields() {
        ParameterList fields = form();
        if (!fieldsRead) {
            String query = jettys.getQueryString();
            if (query != null && !queryRead) {
                queryRead = true;
                fields.read(
                        query.getBytes(StandardCharsets.ISO_8859_1),
                        limits.uriAsBody() ? charset() : limits.uriCharset());
            }
            if (stream == null && reader == null && type() != null) {
                readFields(fields);
            }
            fieldsRead = true;
            if (fields.failure() != null && !Api.JAKARTA) {
                jettys.setAttribute(PARSE_FAILED, true);
                jettys.setAttribute(
                        PARSE_FAILED + "_reason",
                        fields.failure().status() == HttpStatus.PAYLOAD_TOO_LARGE_413 ? "POST_TOO_LARGE" : "UNKNOWN");
            }
        }
        if (fields.failure() != null && Api.JAKARTA) {
            throw fields.failure();
        }
        return fields;
    }

    private ParameterList form() {
        if (form == null) {
            form = new ParameterList(limits.parameters(), Api.JAKARTA);
        }
        return form;
    }

    private void readFields(ParameterList fields) {
        try {
            if (ContentType.is(type(), "multipart/form-data") && multipartConfig() != null) {
                parts();
            } else if (ContentType.is(type(), FORM) && limits.formMethods().contains(visit.request.getMethod())) {
                fields.read(formBytes(), charset());
            }
        } catch (BadParameters refused) {
            fields.fail(refused);
        } catch (IOException | ServletException | RuntimeException failed) {
            int status = failed instanceof HttpException http ? http.getCode() : HttpStatus.BAD_REQUEST_400;
            fields.fail(new BadParameters(status, "the request's body cannot be read", failed));
        }
    }

    private byte[] formBytes() throws IOException {
        int most = limits.formBytes() < 0 ? Integer.MAX_VALUE - 1 : limits.formBytes();
        byte[] bytes = length() > most ? null : content().readNBytes(length() < 0 ? most + 1 : (int) length());
        if (bytes == null || bytes.length > most) {
            throw BadParameters.tooLarge("a form may have " + most + " bytes");
        }
        return bytes;
    }

    private @Nullable MultipartConfigElement multipartConfig() {
        MultipartConfigElement own = visit.dispatch.servlet.multipartConfig();
        for (Dispatch outer = visit.dispatch.beneath; own == null && outer != null; outer = outer.beneath) {
            own = outer.servlet.multipartConfig();
        }
        int most = limits.formBytes();
        return own == null && visit.app.options.flag("allowCasualMultipartParsing", false)
                ? new MultipartConfigElement(null, most, most, most)
                : own;
    }

    List<Part> parts() throws IOException, ServletException {
        if (parts == null) {
            MultipartConfigElement config = multipartConfig();
            if (config == null) {
                throw new IllegalStateException("the servlet has no multipart-config, so the request has no parts");
            }
            List<Upload> read = new ArrayList<>();
            parts = read;
            Request.addCompletionListener(visit.core(), failure -> read.forEach(this::delete));
            try {
                readParts(config, read);
            } catch (IOException | ServletException | BadParameters failed) {
                partsFailure = failed;
            }
        }
        if (partsFailure instanceof IOException failed) {
            throw failed;
        } else if (partsFailure instanceof ServletException failed) {
            throw failed;
        } else if (partsFailure instanceof BadParameters failed) {
            throw failed;
        }
        return new ArrayList<>(parts);
    }

    private void readParts(MultipartConfigElement config, List<Upload> read) throws IOException, ServletException {
        Path folder = visit.app.setup.temp().resolve(Objects.requireNonNullElse(config.getLocation(), ""));
        String type = Objects.requireNonNullElse(type(), "");
        if (!Files.isDirectory(folder)) {
            throw new IOException("the multipart-config's location " + folder + " is no folder");
        } else if (!type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
            throw new ServletException("the request's body is not multipart");
        } else if (config.getMaxRequestSize() >= 0 && length() > config.getMaxRequestSize()) {
            throw BadParameters.tooLarge("the body exceeds " + config.getMaxRequestSize() + " bytes");
        }
        int most = limits.parts() < 0 ? form().room() : Math.min(limits.parts(), form().room());
        new Multipart(
                        content(),
                        new Multipart.Limits(
                                config.getMaxRequestSize(), config.getMaxFileSize(), most, limits.partHeaders()))
                .read(
                        type,
                        ContentType.charsetNamed(encoding(), StandardCharsets.UTF_8),
                        folder,
                        Math.max(SMALL_PART, config.getFileSizeThreshold()),
                        read);
        long size = 0;
        for (Upload part : read) {
            if (part.getSubmittedFileName() == null) {
                size += part.getName().length() + part.getSize() + "=&".length();
                if (limits.formBytes() >= 0 && size > limits.formBytes()) {
                    throw BadParameters.tooLarge("a form's fields may have " + limits.formBytes() + " bytes");
                }
                form().add(part.getName(), part.text(charset()));
            }
        }
        // They may have been asked for by a filter, before a servlet that takes parts was reached.
        parameters = null;
    }

    private void delete(Upload part) {
        try {
            part.delete();
        } catch (IOException failed) {
            visit.app.log.warn("an upload's file cannot be deleted: {}", failed.toString());
        }
    }

    /** The body of a request that was put off for a login. */
    @SuppressWarnings("InputStreamSlowMultibyteRead") // It has 4 KB at most.
    private static final class Replay extends ServletInputStream {
        final String type;
        final int length;
        private final ByteArrayInputStream bytes;

        Replay(String type, byte[] content) {
            this.type = type;
            this.length = content.length;
            this.bytes = new ByteArrayInputStream(content);
        }

        @Override
        public int read() {
            return bytes.read();
        }

        @Override
        public boolean isFinished() {
            return bytes.available() == 0;
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            try {
                listener.onDataAvailable();
                listener.onAllDataRead();
            } catch (IOException failed) {
                listener.onError(failed);
            }
        }
    }
}
