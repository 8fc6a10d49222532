package dev.berth.config.regex;

import java.util.List;
import java.util.Map;

/** A parsed pattern. Several groups may share a name. */
record Syntax(Node root, int groups, Map<String, List<Integer>> names, boolean refersToGroups) {}
