package dev.berth.config.model;

/** A line of a file. Line 0 stands for the file as a whole. */
public record Position(String file, int line) {
    @Override
    public String toString() {
        return line > 0 ? file + ":" + line : file;
    }
}
