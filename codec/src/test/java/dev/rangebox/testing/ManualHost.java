package dev.rangebox.testing;

import dev.rangebox.deletions.DeletionHost;
import java.util.ArrayList;
import java.util.List;

/** A host whose long builds wait until a test runs them. */
public final class ManualHost implements DeletionHost {
    public final List<Runnable> waiting = new ArrayList<>();
    public long limit = Long.MAX_VALUE;
    public long reserved;

    @Override
    public boolean tryReserve(long bytes) {
        boolean fits = bytes <= limit - reserved;
        reserved += fits ? bytes : 0;
        return fits;
    }

    @Override
    public void release(long bytes) {
        reserved -= bytes;
    }

    @Override
    public void execute(Runnable build) {
        waiting.add(build);
    }

    public void runBuilds() {
        while (!waiting.isEmpty()) {
            waiting.removeFirst().run();
        }
    }
}
