package dev.rangebox.deletions;

/** What a {@link DeletionCache} needs from the program around it: heap, and a thread for long builds. */
public interface DeletionHost {
    /** Takes so many bytes of heap, unless that would pass a limit. */
    boolean tryReserve(long bytes);

    /** Gives bytes back. */
    void release(long bytes);

    /** Runs a build on another thread, which must not be interrupted: that would close a channel of the segment. */
    void execute(Runnable build);
}
