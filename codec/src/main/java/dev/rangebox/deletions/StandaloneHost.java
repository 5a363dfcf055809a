package dev.rangebox.deletions;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The host of a plain Lucene program: a fixed limit, and one daemon thread that lives only while builds wait. */
final class StandaloneHost implements DeletionHost {
    private final long limit;
    private final Executor builds = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MILLISECONDS,
            new LinkedBlockingQueue<>(),
            Thread.ofPlatform().name("range-box-deletions").daemon().factory());
    private long reserved;

    StandaloneHost(long limit) {
        this.limit = limit;
    }

    @Override
    public synchronized boolean tryReserve(long bytes) {
        boolean fits = bytes <= limit - reserved;
        reserved += fits ? bytes : 0;
        return fits;
    }

    @Override
    public synchronized void release(long bytes) {
        reserved -= bytes;
    }

    @Override
    public void execute(Runnable build) {
        builds.execute(build);
    }
}
