package dev.berth.config.headers;

/** A change to one environment variable of a request. */
public sealed interface Assignment {
    record Give(String set, String value) implements Assignment {}

    record Remove(String unset) implements Assignment {}

    /** Takes the value from the server's own environment, if it is there. */
    record Pass(String pass) implements Assignment {}
}
