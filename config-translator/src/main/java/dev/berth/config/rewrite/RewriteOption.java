package dev.berth.config.rewrite;

/** What RewriteOptions can switch on. httpd spells them without the underscores. */
public enum RewriteOption {
    INHERIT,
    INHERIT_BEFORE,
    INHERIT_DOWN,
    INHERIT_DOWN_BEFORE,
    IGNORE_INHERIT,
    ALLOW_NO_SLASH,
    ALLOW_ANY_URI,
    MERGE_BASE,
    IGNORE_CONTEXT_INFO,
    LEGACY_PREFIX_DOC_ROOT,
    UNSAFE_PREFIX_STAT
}
