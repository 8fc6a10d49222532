package dev.berth.config.files;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A scope's options: a whole list in {@code only}, changes to what it inherits, or a list and changes to it. */
public record Options(@Nullable List<Option> only, List<Option> add, List<Option> remove) {
    public static final Options UNCHANGED = new Options(null, List.of(), List.of());

    public boolean has(Option option) {
        if (remove.contains(option)) {
            return false;
        }
        return add.contains(option) || (only == null ? option == Option.FOLLOW_SYM_LINKS : only.contains(option));
    }

    /** These options followed by an inner scope's or a later line's. */
    public Options then(Options later) {
        return later.only != null
                ? later
                : new Options(only, changed(add, later.add, later.remove), changed(remove, later.remove, later.add));
    }

    private static List<Option> changed(List<Option> options, List<Option> with, List<Option> without) {
        Set<Option> result = new LinkedHashSet<>(options);
        result.removeAll(without);
        result.addAll(with);
        return List.copyOf(result);
    }
}
