package dev.rangebox.batch.problem;

import dev.rangebox.sort.RadixSort;
import java.util.SplittableRandom;

/** What the parts of one call share: its settings, its random numbers, its sorter and the count of its steps. */
public final class CallContext {
    private static final long STEPS_BETWEEN_POLLS = 1 << 16;

    /** Whether dominance goes to the paper's algorithms, and not to the classic one. */
    public final boolean byPaper;

    public final Tuning tuning;
    public final SplittableRandom random;
    public final RadixSort sorter;

    private final Runnable cancellation;
    private long steps;
    private long nextPoll;

    public CallContext(boolean byPaper, Tuning tuning, long seed, Runnable cancellation) {
        this.byPaper = byPaper;
        this.tuning = tuning;
        this.random = new SplittableRandom(seed);
        this.cancellation = cancellation;
        this.sorter = new RadixSort(this::step);
    }

    /** Counts steps, each a visit to one point, node or word, and polls for cancellation when that is due. */
    public void step(long count) {
        steps += count;
        if (steps >= nextPoll) {
            nextPoll = steps + STEPS_BETWEEN_POLLS;
            cancellation.run();
        }
    }

    public long steps() {
        return steps;
    }
}
