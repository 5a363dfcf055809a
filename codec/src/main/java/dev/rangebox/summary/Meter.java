package dev.rangebox.summary;

/** Lets a caller stop work that takes too long or too much heap, by throwing. Threads may share it. */
public interface Meter {
    /** No limit. */
    Meter NONE = bytes -> {};

    /**
     * Called at least every few hundred microseconds of work, and before each large allocation.
     *
     * @param bytes the heap that is about to be taken; zero if none, and negative if some is given back
     */
    void proceed(long bytes);
}
