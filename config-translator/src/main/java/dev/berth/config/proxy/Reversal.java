package dev.berth.config.proxy;

/** In an answer's header, what starts with the back end's {@code from} becomes the public {@code to}. */
public record Reversal(String from, String to, boolean interpolate) {}
