package dev.berth.server.form;

import dev.berth.config.form.SessionSettings;
import dev.berth.config.model.Origin;
import dev.berth.config.model.Settings;
import dev.berth.config.syntax.Words;
import dev.berth.config.text.Octets;
import dev.berth.server.core.auth.Scopes;
import dev.berth.server.core.auth.SecretPrograms;
import dev.berth.server.core.auth.UserFiles;
import dev.berth.server.ground.service.StartException;
import dev.berth.server.ground.vhost.Sites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The passphrases of sessions, with those from files and programs filled in. */
final class Passphrases {
    private final SecretPrograms programs = new SecretPrograms();
    private final Map<String, List<String>> files = new ConcurrentHashMap<>();

    void fetch(Sites sites) throws StartException {
        for (Settings scope : Scopes.thatSet(sites, List.of(SessionSettings.PASSPHRASES))) {
            Origin origin = scope.origin(SessionSettings.PASSPHRASES);
            for (String written : scope.get(SessionSettings.PASSPHRASES)) {
                if (written.startsWith(SessionSettings.FROM_FILE)) {
                    files.put(written, read(written.substring(SessionSettings.FROM_FILE.length()), origin));
                }
                for (String each : files.getOrDefault(written, List.of(written))) {
                    programs.fetch(each, sites, origin);
                }
            }
        }
    }

    private static List<String> read(String file, Origin origin) throws StartException {
        try {
            List<String> words = UserFiles.lines(Files.readAllBytes(Octets.toPath(file)))
                    .flatMap(line ->
                            Words.split(line).stream().takeWhile(word -> !word.isEmpty() && !word.startsWith("#")))
                    .toList();
            if (words.isEmpty()) {
                throw new StartException(origin, file + " holds no passphrase");
            }
            return words;
        } catch (IOException unreadable) {
            throw new StartException(origin, "the passphrases in " + file + " cannot be read");
        }
    }

    /** Without those that have not been fetched. */
    List<String> of(Settings settings) {
        return settings.get(SessionSettings.PASSPHRASES).stream()
                .flatMap(written -> written.startsWith(SessionSettings.FROM_FILE)
                        ? files.getOrDefault(written, List.of()).stream()
                        : Stream.of(written))
                .flatMap(written -> Stream.ofNullable(programs.valueOf(written)))
                .toList();
    }
}
