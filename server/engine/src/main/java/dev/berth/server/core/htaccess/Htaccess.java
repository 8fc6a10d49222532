package dev.berth.server.core.htaccess;

import dev.berth.config.htaccess.OverrideSettings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Position;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.ground.disk.FileInfo;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** Finds and reads .htaccess files. */
public final class Htaccess {
    public static final String UNREADABLE =
            "cannot be read, so the folder is closed; check its permissions and the folder's";
    public static final String TOO_LARGE = "the file is larger than " + Grant.LARGEST_FILE + " bytes";

    private static final String MODULE = "core";

    private Htaccess() {}

    /**
     * Merges a folder's file into the lookup's settings, which already hold the folder's Directory sections.
     *
     * @param folder with a final slash
     */
    public static Outcome merge(Lookup lookup, String folder) {
        Grant grant = Grant.in(lookup.settings(), lookup.site().configuration());
        if (grant == null) {
            return Outcome.NEXT;
        }
        for (String name : lookup.settings().get(OverrideSettings.FILE_NAMES)) {
            String path = folder.concat(name);
            FileInfo info = lookup.disk().stat(path);
            if (info.kind() != FileInfo.Kind.MISSING) {
                return merge(lookup, path, info, grant);
            }
        }
        return Outcome.NEXT;
    }

    private static Outcome merge(Lookup lookup, String path, FileInfo info, Grant grant) {
        Origin file = new Origin(new Position(path, 0));
        if (!info.isFile()) {
            return unreadable(lookup, file);
        }
        if (info.size() > Grant.LARGEST_FILE) {
            return lookup.refuse(500, MODULE, file, TOO_LARGE);
        }
        try {
            HtaccessFile parsed = lookup.disk().parsed(path, grant);
            lookup.trace(MODULE, file, () -> "the file applies");
            lookup.route().sections.add(path);
            return parsed.applyTo(lookup);
        } catch (NoSuchFileException justDeleted) {
            return Outcome.NEXT;
        } catch (IOException failure) {
            return unreadable(lookup, file);
        }
    }

    private static Outcome unreadable(Lookup lookup, Origin file) {
        return lookup.refuse(403, MODULE, file, UNREADABLE);
    }
}
