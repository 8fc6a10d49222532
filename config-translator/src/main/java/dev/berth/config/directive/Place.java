package dev.berth.config.directive;

/** The kind of scope that a directive stands in. Sections such as {@code <Limit>} and {@code <IfModule>} are none. */
public enum Place {
    MAIN_SERVER,
    VIRTUAL_HOST,
    DIRECTORY,
    FILES,
    LOCATION,
    PROXY,
    IF,
    HTACCESS;

    public boolean isServer() {
        return this == MAIN_SERVER || this == VIRTUAL_HOST;
    }
}
