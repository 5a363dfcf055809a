package dev.rangebox.batch;

/** Receives pairs of rows as they are found. */
@FunctionalInterface
public interface PairConsumer {
    /** Takes one pair. Returns true to go on, or false to stop the run, after which it is not called again. */
    boolean accept(int left, int right);
}
