package dev.rangebox.batch.problem;

import org.jspecify.annotations.Nullable;

/** Where a solver puts what it finds: every pair (reporting), or a mark on each query that has one (emptiness). */
public final class PairSink {
    /** Takes a pair of ids, and returns whether more are wanted. */
    @FunctionalInterface
    public interface Receiver {
        boolean accept(int input, int query);
    }

    /** Unwinds the solvers once nothing more is wanted. */
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1;

        Enough() {
            super(null, null, false, false);
        }
    }

    private final @Nullable Receiver consumer;
    private final boolean[] marks;
    private final boolean firstOnly;
    private final boolean sameSet;

    private PairSink(@Nullable Receiver consumer, boolean[] marks, boolean firstOnly, boolean sameSet) {
        this.consumer = consumer;
        this.marks = marks;
        this.firstOnly = firstOnly;
        this.sameSet = sameSet;
    }

    public static PairSink pairs(Receiver consumer) {
        return new PairSink(consumer, new boolean[0], false, false);
    }

    /**
     * Marks queries by their ids.
     *
     * @param sameSet the inputs are the queries, so that a marked input is above another one and can be dropped
     */
    public static PairSink marks(boolean[] marks, boolean sameSet) {
        return new PairSink(null, marks, false, sameSet);
    }

    /** Stops at the first pair. */
    public static PairSink first() {
        return new PairSink(null, new boolean[0], true, false);
    }

    /** Runs a solver, and returns whether it came to its end without being stopped. */
    public static boolean completes(Runnable solver) {
        try {
            solver.run();
            return true;
        } catch (Enough expected) {
            return false;
        }
    }

    /** Takes the pairs of a problem whose inputs and queries have changed places. */
    public PairSink reversed() {
        return pairs((query, input) -> {
            pair(input, query);
            return true;
        });
    }

    public boolean reports() {
        return consumer != null;
    }

    public boolean firstOnly() {
        return firstOnly;
    }

    public boolean dropsQueries() {
        return marks.length > 0;
    }

    public boolean dropsInputs() {
        return sameSet;
    }

    /** 1 for a marked id and 0 for another: a number, so that callers need no branch. */
    public int markBit(int id) {
        return marks[id] ? 1 : 0;
    }

    public void pair(int input, int query) {
        if (consumer == null) {
            mark(query);
        } else if (!consumer.accept(input, query)) {
            throw new Enough();
        }
    }

    public void mark(int query) {
        if (firstOnly) {
            throw new Enough();
        }
        marks[query] = true;
    }
}
