package dev.rangebox.batch;

import java.util.SplittableRandom;

/** What the parts of one call share: its settings, its random numbers, its sorter and the count of its steps. */
final class Run {
    private static final long STEPS_BETWEEN_POLLS = 1 << 16;

    final Method method;
    final Tuning tuning;
    final SplittableRandom random;
    final Sorter sorter;

    private final Runnable cancellation;
    private long steps;
    private long nextPoll;

    Run(Method method, Tuning tuning, long seed, Runnable cancellation) {
        this.method = method;
        this.tuning = tuning;
        this.random = new SplittableRandom(seed);
        this.cancellation = cancellation;
        this.sorter = new Sorter(this);
    }

    /** Counts steps, each a visit to one point, node or word, and polls for cancellation when that is due. */
    void step(long count) {
        steps += count;
        if (steps >= nextPoll) {
            nextPoll = steps + STEPS_BETWEEN_POLLS;
            cancellation.run();
        }
    }

    long steps() {
        return steps;
    }
}
