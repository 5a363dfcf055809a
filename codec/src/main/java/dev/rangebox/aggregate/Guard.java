package dev.rangebox.aggregate;

/** Lets a caller stop an aggregation that takes too long or too much heap, by throwing. */
public interface Guard {
    /** No limit. */
    Guard NONE = bytes -> {};

    /**
     * Called at least every few hundred microseconds of work, and before each large allocation.
     *
     * @param bytes the heap that is about to be taken; zero if none, and negative if some is given back
     */
    void proceed(long bytes);
}
