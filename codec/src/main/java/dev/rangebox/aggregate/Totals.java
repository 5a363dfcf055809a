package dev.rangebox.aggregate;

import dev.rangebox.summary.Moments;

/** The result of a {@link Measure} in one bucket. */
public final class Totals {
    private final Moments moments;

    Totals(Moments moments) {
        this.moments = moments;
    }

    /** The number of values. A document with several counts for each. */
    public long count() {
        return moments.count();
    }

    /** Their sum, within 2^-44 of the sum of their sizes. Whole numbers are exact while that sum is below 2^53. */
    public double sum() {
        return moments.sum();
    }

    /** The least key, if there is a value and it was asked for. */
    public long least() {
        return moments.least();
    }

    /** The greatest key, if there is a value and it was asked for. */
    public long greatest() {
        return moments.greatest();
    }
}
