package dev.berth.config.files;

/** What the Options directive can switch on. */
public enum Option {
    INDEXES,
    INCLUDES,
    INCLUDES_NO_EXEC,
    FOLLOW_SYM_LINKS,
    SYM_LINKS_IF_OWNER_MATCH,
    EXEC_CGI,
    MULTI_VIEWS
}
