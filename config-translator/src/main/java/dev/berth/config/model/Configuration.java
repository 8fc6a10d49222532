package dev.berth.config.model;

/**
 * Everything that a server needs to know, whether it came from httpd's text or from YAML.
 *
 * @param serverRoot the folder against which .htaccess files' relative paths are resolved; the model's own are absolute
 * @param main the main server's settings, which hold the listeners and the sites too
 */
public record Configuration(Dialect dialect, String serverRoot, Settings main) {
    public <T> Configuration with(Setting<T> setting, T value, Origin origin) {
        return new Configuration(dialect, serverRoot, main.with(setting, value, origin));
    }
}
