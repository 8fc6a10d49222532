package dev.berth.config.regex;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers and names the groups of a pattern as it is read, and reads references to them. */
final class Groups {
    private static final int LONGEST_NAME = 32;

    private final Cursor in;
    private final Map<String, List<Integer>> names = new LinkedHashMap<>();
    private final List<String> references = new ArrayList<>();
    private int latest;

    Groups(Cursor in) {
        this.in = in;
    }

    int latest() {
        return latest;
    }

    /** The branches of {@code (?|...)} each count from the same number. */
    void continueAfter(int group) {
        latest = group;
    }

    int open() {
        return ++latest;
    }

    int openNamed(char closing) {
        List<Integer> groups = names.computeIfAbsent(name(in.takeUntil(closing)), name -> new ArrayList<>());
        groups.add(open());
        return latest;
    }

    /** Reads {@code {name}}, {@code <name>} or {@code 'name'}. */
    String delimitedName() {
        int kind = "{<'".indexOf(in.next("a group's name"));
        if (kind < 0) {
            throw in.error("a group's name belongs in {}, <> or ''");
        }
        return refer(name(in.takeUntil("}>'".charAt(kind))));
    }

    /** Notes a reference by name, number or signed distance, and gives the name or the number. */
    String refer(String written) {
        String group = written.matches("[-+]?[0-9]{1,5}") ? String.valueOf(number(written)) : name(written);
        references.add(group);
        return group;
    }

    private int number(String written) {
        int value = Integer.parseInt(written);
        int group = written.startsWith("-") ? latest + 1 + value : written.startsWith("+") ? latest + value : value;
        if (value == 0 || group <= 0) {
            throw in.error("it refers to group " + written + ", which does not exist");
        }
        return group;
    }

    private String name(String name) {
        if (name.isEmpty()
                || name.length() > LONGEST_NAME
                || isNumber(name)
                || !name.chars().allMatch(ByteSet.WORD::contains)) {
            throw in.error("a group's name is up to " + LONGEST_NAME
                    + " letters, digits and underscores, and starts with no digit");
        }
        return name;
    }

    static boolean isNumber(String group) {
        return ByteSet.DIGIT.contains(group.charAt(0));
    }

    Syntax finish(Node root) {
        for (String group : references) {
            if (isNumber(group) ? Integer.parseInt(group) > latest : !names.containsKey(group)) {
                throw in.error("it refers to group " + group + ", which does not exist");
            }
        }
        return new Syntax(root, latest, names.isEmpty() ? Map.of() : names, !references.isEmpty());
    }
}
