package dev.berth.server.files;

import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Validators;
import dev.berth.server.ground.disk.Disk;
import dev.berth.server.ground.disk.FileInfo;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A file's bytes in memory, with the validators that were last made for them. */
final class SmallFile {
    static final int LARGEST = 64 << 10;
    static final Disk.Parser<SmallFile> READER = (path, content) -> new SmallFile(content);

    private final byte[] content;

    private volatile @Nullable Validators validators;

    private SmallFile(byte[] content) {
        this.content = content;
    }

    ByteBuffer content() {
        return ByteBuffer.wrap(content);
    }

    Validators validators(Lookup lookup, FileInfo info) {
        Validators last = validators;
        if (last == null || !last.holdFor(lookup, info)) {
            last = Validators.of(lookup, info);
            validators = last;
        }
        return last;
    }
}
