package dev.berth.config.syntax;

import dev.berth.config.model.Dialect;

/** What the lines read so far have established, and later lines depend on. */
public final class SourceState {
    private final Dialect dialect;
    private final Modules modules;
    private final Variables variables;
    private String serverRoot;
    private boolean rootGuessed;
    private boolean guessUsed;

    /** With {@code rootGuessed}, neither the command line nor the configuration has named the server root. */
    public SourceState(Dialect dialect, Modules modules, Variables variables, String serverRoot, boolean rootGuessed) {
        this.dialect = dialect;
        this.modules = modules;
        this.variables = variables;
        this.serverRoot = serverRoot;
        this.rootGuessed = rootGuessed;
    }

    public Dialect dialect() {
        return dialect;
    }

    public Modules modules() {
        return modules;
    }

    public Variables variables() {
        return variables;
    }

    public String serverRoot() {
        return serverRoot;
    }

    public String resolve(String path) {
        guessUsed |= rootGuessed && !FileNames.isAbsolute(path);
        return FileNames.resolve(serverRoot, path);
    }

    /** Whether a relative path was resolved against a server root that nobody had named. */
    public boolean guessUsed() {
        return guessUsed;
    }

    boolean rootGuessed() {
        return rootGuessed;
    }

    void moveRoot(String folder) {
        serverRoot = folder.length() > 1 && folder.endsWith("/") ? folder.substring(0, folder.length() - 1) : folder;
        rootGuessed = false;
    }
}
