package dev.berth.ee.el;

import jakarta.el.ImportHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A page's imports. A name that is no attribute, as in ${error.message}, might be a class, and looking for one in each
 * imported package costs more than the rest of a page. So an app remembers which searches have found nothing.
 */
public final class Imports extends ImportHandler {
    record Search(List<String> imported, String name) {}

    private static final int MOST_REMEMBERED = 5_000;

    private final Set<Search> inVain;
    private final @Nullable List<String> imported;

    Imports(Set<Search> inVain) {
        this.inVain = inVain;
        this.imported = new ArrayList<>();
    }

    @Override
    public void importPackage(String name) {
        super.importPackage(name);
        note(name);
    }

    @Override
    public void importClass(String name) {
        super.importClass(name);
        note(name);
    }

    private void note(String name) {
        // Null while the superclass is being made, and imports java.lang.
        if (imported != null) {
            imported.add(name);
        }
    }

    @Override
    public @Nullable Class<?> resolveClass(String name) {
        Search search = new Search(imported == null ? List.of() : List.copyOf(imported), name);
        if (inVain.contains(search)) {
            return null;
        }
        Class<?> found = super.resolveClass(name);
        if (found == null) {
            if (inVain.size() >= MOST_REMEMBERED) {
                inVain.clear();
            }
            inVain.add(search);
        }
        return found;
    }
}
