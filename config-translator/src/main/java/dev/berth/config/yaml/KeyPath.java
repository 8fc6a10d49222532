package dev.berth.config.yaml;

import org.jspecify.annotations.Nullable;

/** The way from the top of a document to a value, such as sites[2].tls.protocols, and the line where it ends. */
record KeyPath(@Nullable KeyPath parent, @Nullable String key, int index, int line, int depth) {
    static final KeyPath TOP = new KeyPath(null, "", 0, 0, 0);

    KeyPath key(String name, Value.Member member) {
        return new KeyPath(this, name, 0, member.line(), depth + 1);
    }

    KeyPath item(int number, Value item) {
        return new KeyPath(this, null, number, item.line(), depth + 1);
    }

    @Override
    public String toString() {
        if (parent == null) {
            return "";
        }
        return key == null ? parent + "[" + index + "]" : parent + (parent.parent == null ? "" : ".") + key;
    }
}
