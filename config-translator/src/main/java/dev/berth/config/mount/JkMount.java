package dev.berth.config.mount;

import dev.berth.config.model.Origin;
import dev.berth.config.text.Glob;
import dev.berth.config.text.InvalidValueException;

/**
 * The paths that mod_jk sent to a worker.
 *
 * @param path exact, or with * and ?, which take slashes too
 * @param exclude whether it takes paths away from the worker's other mounts, or from all for the worker "*"
 */
public record JkMount(String path, String worker, boolean exclude, Origin origin) {
    public JkMount {
        if (!path.startsWith("/")) {
            throw new InvalidValueException("the path '" + path + "' must start with /");
        }
    }

    public boolean covers(String servletPath) {
        return Glob.matchesName(path, servletPath);
    }
}
