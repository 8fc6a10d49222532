package dev.berth.config.syntax;

import dev.berth.config.model.Position;
import dev.berth.config.text.Glob;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Octets;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Finds the files that an Include names, in the order in which httpd reads them. */
final class Includes {
    private int seen;

    /** Throws {@link InvalidValueException} where something is missing that is not optional. */
    List<String> find(String pattern, boolean optional, Position position) {
        Search search = new Search(optional, position);
        if (Glob.isPattern(pattern)) {
            int root = pattern.indexOf('/') + 1;
            search.match(pattern.substring(0, root), pattern.substring(root));
        } else {
            search.take(pattern, 0);
        }
        return search.files;
    }

    private final class Search {
        private final List<String> files = new ArrayList<>();
        private final boolean optional;
        private final Position position;

        Search(boolean optional, Position position) {
            this.optional = optional;
            this.position = position;
        }

        void match(String folder, String pattern) {
            String path = folder;
            String rest = pattern;
            while (!rest.isEmpty()) {
                int slash = rest.indexOf('/');
                String segment = slash < 0 ? rest : rest.substring(0, slash);
                rest = slash < 0 ? "" : rest.substring(slash + 1);
                if (Glob.isPattern(segment)) {
                    for (String match : matches(path, segment, slash >= 0)) {
                        match(match, rest);
                    }
                    return;
                }
                path = FileNames.child(path, segment);
            }
            take(path, 0);
        }

        private List<String> matches(String folder, String wildcard, boolean foldersOnly) {
            if (optional && !FileNames.exists(folder)) {
                return List.of();
            }
            List<String> matches = new ArrayList<>();
            for (String entry : list(folder)) {
                String name = FileNames.last(entry);
                if ((wildcard.startsWith(".") || !name.startsWith("."))
                        && Glob.matchesPath(wildcard, name)
                        && (!foldersOnly || isRealFolder(entry))) {
                    matches.add(entry);
                }
            }
            if (matches.isEmpty() && !optional) {
                throw new InvalidValueException(
                        "nothing in " + folder + " matches " + wildcard + "; use IncludeOptional if that is fine");
            }
            return matches;
        }

        /** A wildcard within a path takes no symbolic link, though one at its end does. */
        private static boolean isRealFolder(String entry) {
            return FileNames.test(entry, path -> Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS));
        }

        void take(String path, int depth) {
            Limit.FILES.check(++seen, position);
            if (FileNames.isFolder(path)) {
                Limit.INCLUDE_DEPTH.check(depth, position);
                for (String entry : list(path)) {
                    take(entry, depth + 1);
                }
            } else if (!optional || FileNames.exists(path)) {
                files.add(path);
            }
        }

        private List<String> list(String folder) {
            List<String> entries = new ArrayList<>();
            try (DirectoryStream<Path> stream = Files.newDirectoryStream(Octets.toPath(folder))) {
                for (Path entry : stream) {
                    Limit.FILES.check(++seen, position);
                    entries.add(Octets.fromPath(entry));
                }
            } catch (IOException | InvalidPathException e) {
                throw SourceFile.unreadable(folder, e);
            }
            Collections.sort(entries);
            return entries;
        }
    }
}
