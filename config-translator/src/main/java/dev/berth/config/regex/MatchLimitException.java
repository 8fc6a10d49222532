package dev.berth.config.regex;

// SEAM
/** A pattern took too many steps. The request is answered with 500. */
public final class MatchLimitException extends RuntimeException {}
