package dev.rangebox.batch;

import org.jspecify.annotations.Nullable;

/** Where a solver puts what it finds: every pair (reporting), or a mark on each query that has one (emptiness). */
final class Answers {
    /** Unwinds the solvers once nothing more is wanted. */
    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop() {
            super(null, null, false, false);
        }
    }

    private final @Nullable PairConsumer consumer;
    private final boolean[] marks;
    private final boolean firstOnly;
    private final boolean sameSet;

    private Answers(@Nullable PairConsumer consumer, boolean[] marks, boolean firstOnly, boolean sameSet) {
        this.consumer = consumer;
        this.marks = marks;
        this.firstOnly = firstOnly;
        this.sameSet = sameSet;
    }

    static Answers pairs(PairConsumer consumer) {
        return new Answers(consumer, new boolean[0], false, false);
    }

    /**
     * Marks queries by their ids.
     *
     * @param sameSet the inputs are the queries, so that a marked input is above another one and can be dropped
     */
    static Answers marks(boolean[] marks, boolean sameSet) {
        return new Answers(null, marks, false, sameSet);
    }

    /** Stops at the first pair. */
    static Answers first() {
        return new Answers(null, new boolean[0], true, false);
    }

    /** Runs a solver, and returns whether it came to its end without being stopped. */
    static boolean completes(Runnable solver) {
        try {
            solver.run();
            return true;
        } catch (Stop expected) {
            return false;
        }
    }

    /** Takes the pairs of a problem whose inputs and queries have changed places. */
    Answers reversed() {
        return pairs((query, input) -> {
            pair(input, query);
            return true;
        });
    }

    boolean reports() {
        return consumer != null;
    }

    boolean firstOnly() {
        return firstOnly;
    }

    boolean dropsQueries() {
        return marks.length > 0;
    }

    boolean dropsInputs() {
        return sameSet;
    }

    /** 1 for a marked id and 0 for another: a number, so that callers need no branch. */
    int markBit(int id) {
        return marks[id] ? 1 : 0;
    }

    void pair(int input, int query) {
        if (consumer == null) {
            mark(query);
        } else if (!consumer.accept(input, query)) {
            throw new Stop();
        }
    }

    void mark(int query) {
        if (firstOnly) {
            throw new Stop();
        }
        marks[query] = true;
    }
}
