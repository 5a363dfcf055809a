package dev.rangebox.batch;

import dev.rangebox.batch.problem.KeyColumn;

/**
 * One coordinate of every point, as longs or as doubles.
 *
 * <p>The array is not copied, and must not change while it is in use. Doubles compare as numbers: -0.0 equals 0.0.
 */
public final class Column {
    final KeyColumn keys;

    private Column(KeyColumn keys) {
        this.keys = keys;
    }

    /** A column of signed 64-bit integers. */
    public static Column ofLongs(long[] values) {
        return new Column(KeyColumn.ofLongs(values));
    }

    /** A column of doubles. {@link Points} refuses NaN. */
    public static Column ofDoubles(double[] values) {
        return new Column(KeyColumn.ofDoubles(values));
    }

    /** The same values in the opposite order, as if each were negated. Distances do not change. */
    public Column reversed() {
        return new Column(keys.reversed());
    }
}
