package dev.berth.server.files;

import dev.berth.config.files.FileSettings;
import dev.berth.config.files.MappingSettings;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Recent;
import dev.berth.server.core.request.Exchange;
import dev.berth.server.core.request.HeaderTable;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Target;
import dev.berth.server.core.request.Validators;
import dev.berth.server.ground.disk.Disk;
import dev.berth.server.ground.disk.DiskCache;
import dev.berth.server.ground.disk.FileInfo;
import dev.berth.server.ground.disk.WouldBlock;
import dev.berth.server.ground.http.EncodedField;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.eclipse.jetty.http.ByteRange;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.MultiPart;
import org.eclipse.jetty.http.MultiPartByteRanges;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IO;
import org.eclipse.jetty.util.resource.PathResourceFactory;
import org.eclipse.jetty.util.resource.Resource;

/** Sends a file: a small one from memory with no change of thread, any other from a thread that may wait. */
public final class FileSender {

    private static final int BUFFER_BYTES = 64 << 10;

    private static final HttpField ACCEPT_RANGES = new EncodedField(HttpHeader.ACCEPT_RANGES, "bytes");

    private static final Recent<String, HttpField> TYPES = new Recent<>(FileSender::typeField);

    private final Exchange exchange;
    private final Lookup lookup;
    private final Response response;
    private final String path;

    private FileSender(Exchange exchange, String path) {
        this.exchange = exchange;
        this.lookup = exchange.lookup();
        this.response = exchange.response();
        this.path = path;
    }

    public static void send(Exchange exchange, Target.File file, DiskCache disk) {
        FileSender sender = new FileSender(exchange, file.path());
        if (file.info().size() > SmallFile.LARGEST
                || HeaderTable.has(exchange.lookup().request().headers, HttpHeader.RANGE)) {
            exchange.dispatch(() -> sender.fromDisk(Validators.of(exchange.lookup(), file.info())));
            return;
        }
        try {
            sender.fromMemory(file.info(), disk.immediate());
        } catch (WouldBlock notCached) {
            exchange.dispatch(() -> sender.fromMemory(file.info(), disk.waiting()));
        }
    }

    /** For a thread that may wait. */
    static void sendNow(Exchange exchange, String path, Validators validators) {
        new FileSender(exchange, path).fromDisk(validators);
    }

    private void fromMemory(FileInfo info, Disk disk) {
        SmallFile file;
        try {
            file = disk.parsed(path, SmallFile.READER);
        } catch (IOException unreadable) {
            refuse(unreadable);
            return;
        }
        if (meetsConditions(file.validators(lookup, info))) {
            ByteBuffer content = file.content();
            HeaderTable.of(response).put(HttpHeader.CONTENT_LENGTH, content.remaining());
            response.write(true, content, exchange.callback());
        }
    }

    private void fromDisk(Validators validators) {
        FileChannel channel = null;
        boolean sending = false;
        try {
            // The cached size may be a second old, and the name may pass to another file: length and bytes come from
            // one opening.
            channel = FileChannel.open(Octets.toPath(path));
            long size = channel.size();
            sending = meetsConditions(validators) && sendFrom(channel, size, validators);
        } catch (IOException unreadable) {
            refuse(unreadable);
        } finally {
            if (!sending) {
                IO.close(channel);
            }
        }
    }

    /** True if the channel is still being read, and will be closed afterwards. */
    private boolean sendFrom(FileChannel channel, long size, Validators validators) {
        String header = lookup.header("Range");
        List<ByteRange> ranges = header != null
                        && lookup.answer().status == 200
                        && validators.preconditions().allowsRange(lookup)
                ? Ranges.parse(header, size, lookup.settings().get(FileSettings.MAX_RANGES))
                : null;
        if (ranges == null) {
            sendPart(channel, 0, size);
        } else if (ranges.isEmpty()) {
            exchange.fail(new Target.Status(416));
        } else if (ranges.size() == 1) {
            response.setStatus(206);
            response.getHeaders().put(HttpHeader.CONTENT_RANGE, ranges.get(0).toHeaderValue(size));
            sendPart(channel, ranges.get(0).first(), ranges.get(0).getLength());
        } else {
            sendParts(ranges, size);
        }
        return ranges == null || ranges.size() == 1;
    }

    /** Sets the file's headers. If the request's conditions call for a 304 or a 412, answers with that. */
    private boolean meetsConditions(Validators validators) {
        HttpFields.Mutable headers = HeaderTable.of(response);
        validators.forEachField(headers::add);
        int status = lookup.answer().status == 200 && Validators.hasCondition(lookup.request().headers)
                ? validators.preconditions().judge(lookup)
                : 200;

        headers.add(
                lookup.settings().get(FileSettings.MAX_RANGES) > 0
                        ? ACCEPT_RANGES
                        : new HttpField(HttpHeader.ACCEPT_RANGES, "none"));
        if (lookup.answer().contentType != null) {
            headers.put(TYPES.get(lookup.answer().contentType));
        }
        if (lookup.answer().contentEncoding != null) {
            headers.put(HttpHeader.CONTENT_ENCODING, lookup.answer().contentEncoding);
        }
        if (!lookup.answer().contentLanguages.isEmpty()) {
            headers.put(HttpHeader.CONTENT_LANGUAGE, String.join(",", lookup.answer().contentLanguages));
        }
        if (status != 200) {
            response.setStatus(status);
            response.write(true, null, exchange.callback());
        }
        return status == 200;
    }

    private static HttpField typeField(String type) {
        return HeaderTable.encodedIfPlain(new HttpField(HttpHeader.CONTENT_TYPE, type));
    }

    private void sendPart(FileChannel channel, long offset, long length) {
        response.getHeaders().put(HttpHeader.CONTENT_LENGTH, length);
        copy(
                Content.Source.from(buffers(), channel, offset, length),
                Callback.from(() -> IO.close(channel), exchange.callback()));
    }

    private void sendParts(List<ByteRange> ranges, long size) {
        String boundary = MultiPart.generateBoundary(null, 24);
        MultiPartByteRanges.ContentSource parts = new MultiPartByteRanges.ContentSource(boundary);
        Resource file = new PathResourceFactory().newResource(Octets.toPath(path));
        for (ByteRange range : ranges) {
            parts.addPart(new MultiPartByteRanges.Part(lookup.answer().contentType, file, range, size, buffers()));
        }
        parts.close();
        response.setStatus(206);
        response.getHeaders().put(HttpHeader.CONTENT_TYPE, "multipart/byteranges; boundary=" + boundary);
        copy(parts, exchange.callback());
    }

    private void copy(Content.Source source, Callback done) {
        if (exchange.request().getMethod().equals("HEAD")) {
            response.write(true, null, done);
        } else {
            // A blocking callback keeps the reads that follow each write off the selector.
            Content.copy(source, response, Callback.from(done::succeeded, done::failed));
        }
    }

    private ByteBufferPool.Sized buffers() {
        return new ByteBufferPool.Sized(exchange.request().getComponents().getByteBufferPool(), true, BUFFER_BYTES);
    }

    private void refuse(IOException cause) {
        exchange.fail(
                cause instanceof NoSuchFileException
                        ? new Target.Status(404)
                        : lookup.refuse(
                                403,
                                "core",
                                lookup.settings().origin(MappingSettings.DOCUMENT_ROOT),
                                "AH00132: cannot read " + path + "; check its permissions"));
    }
}
