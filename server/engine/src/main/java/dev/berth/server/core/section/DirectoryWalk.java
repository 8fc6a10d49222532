package dev.berth.server.core.section;

import dev.berth.config.files.FileSettings;
import dev.berth.config.files.MappingSettings;
import dev.berth.config.files.Option;
import dev.berth.config.files.Options;
import dev.berth.config.model.Origin;
import dev.berth.config.section.Section;
import dev.berth.config.text.UrlPaths;
import dev.berth.server.core.htaccess.Htaccess;
import dev.berth.server.core.request.DocumentRoots;
import dev.berth.server.core.request.Lookup;
import dev.berth.server.core.request.Outcome;
import dev.berth.server.ground.disk.FileInfo;
import dev.berth.server.ground.vhost.FolderSections;
import org.jspecify.annotations.Nullable;

/**
 * Walks from the root to a request's file. Each folder on the way adds its Directory sections and its .htaccess, and
 * the options so far decide whether the next name may be a symbolic link.
 */
final class DirectoryWalk {
    private DirectoryWalk() {}

    /** Also cuts the file name after the first name that is no folder; the rest becomes the path info. */
    static Outcome run(Lookup lookup, String filename) {
        String path = UrlPaths.confine(filename, true);
        int end = path.indexOf('/');
        if (end < 0) {
            return lookup.refuse(403, "core", Origin.DEFAULT, "'" + path + "' is not an absolute file name");
        }
        WalkedFolders walked = WalkedFolders.of(lookup.site());
        WalkedFolders.Progress known = walked.resume(lookup, path);
        end = known == null ? end : known.folder().length() - 1;
        FileInfo info = known == null ? lookup.disk().stat(path.substring(0, end + 1)) : known.info();
        for (boolean entered = known != null; info.isDirectory(); entered = false) {
            Outcome outcome = entered
                    ? Outcome.NEXT
                    : enter(lookup, path.substring(0, end).concat("/"), info, walked);
            if (outcome.isFinal()) {
                return outcome;
            }
            if (end + 1 >= path.length()) {
                end = path.length();
                break;
            }
            int slash = path.indexOf('/', end + 1);
            end = slash < 0 ? path.length() : slash;
            String next = path.substring(0, end);
            info = lookup.disk().stat(next);
            Outcome admitted = admit(lookup, next, info);
            if (admitted.isFinal()) {
                return admitted;
            }
        }
        String found = path.substring(0, end);
        lookup.route().filename = found;
        lookup.route().pathInfo = path.substring(end);
        lookup.route().fileInfo = info;
        mergeLastSections(lookup, found);

        return Outcome.NEXT;
    }

    /** The Directory sections that name a file itself, and the patterns. */
    private static void mergeLastSections(Lookup lookup, String found) {
        String folder = lookup.route().fileInfo.isFile() ? parentsFolder(lookup, found) : null;
        Options options = lookup.settings().get(FileSettings.OPTIONS);
        // With no links to look out for, httpd takes even the last name of an existing file for a folder.
        if (folder == null
                && lookup.route().fileInfo.isFile()
                && lookup.route().pathInfo.isEmpty()
                && options.has(Option.FOLLOW_SYM_LINKS)
                && !options.has(Option.SYM_LINKS_IF_OWNER_MATCH)
                && FolderSections.mayName(lookup.site(), found)) {
            mergeFolder(lookup, found + "/");
        }
        for (Section section : lookup.site().derived(FolderSections.PATTERNS)) {
            if (Sections.finds(lookup, section, folder != null ? folder : found)) {
                Sections.merge(lookup, "DirectoryMatch", section);
            }
        }
    }

    /** The folder that was asked for, if this is its index or an entry of its listing: those share its sections. */
    private static @Nullable String parentsFolder(Lookup lookup, String file) {
        Lookup parent = lookup.parent();
        return parent != null && file.substring(0, file.lastIndexOf('/') + 1).equals(parent.route().filename)
                ? parent.route().filename
                : null;
    }

    private static void mergeFolder(Lookup lookup, String folder) {
        FolderSections.forEachAt(lookup.site(), folder, section -> Sections.merge(lookup, "Directory", section));
    }

    private static Outcome enter(Lookup lookup, String folder, FileInfo info, WalkedFolders walked) {
        int sections = lookup.route().sections.size();
        mergeFolder(lookup, folder);
        Outcome outcome = Htaccess.merge(lookup, folder);
        if (!outcome.isFinal()) {
            walked.offer(lookup, folder, info, lookup.route().sections.size() > sections);
        }
        return outcome;
    }

    private static Outcome admit(Lookup lookup, String path, FileInfo info) {
        if (info.isLink() && !(info.exists() && mayFollow(lookup.settings().get(FileSettings.OPTIONS), info))) {
            return lookup.refuse(
                    403,
                    "core",
                    DocumentRoots.optionsOrigin(lookup),
                    "AH00037: the symbolic link " + path
                            + (info.exists() ? " is not allowed by Options" : " leads nowhere"));
        }
        return switch (info.kind()) {
            case UNREADABLE ->
                lookup.refuse(
                        403,
                        "core",
                        lookup.settings().origin(MappingSettings.DOCUMENT_ROOT),
                        "AH00035: " + path + " cannot be looked at; check the permissions of the folders above it");
            case SPECIAL ->
                lookup.refuse(
                        403,
                        "core",
                        lookup.settings().origin(MappingSettings.DOCUMENT_ROOT),
                        "AH00038: " + path + " is neither a file nor a folder");
            case FILE, DIRECTORY, MISSING -> Outcome.NEXT;
        };
    }

    private static boolean mayFollow(Options options, FileInfo link) {
        return options.has(Option.SYM_LINKS_IF_OWNER_MATCH)
                ? link.link() == FileInfo.Symlink.SAME_OWNER
                : options.has(Option.FOLLOW_SYM_LINKS);
    }
}
