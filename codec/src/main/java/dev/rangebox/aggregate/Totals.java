package dev.rangebox.aggregate;

import dev.rangebox.table.Row;
import java.io.IOException;

/** The result of a {@link Measure} in one bucket. */
public final class Totals {
    private long count;
    private double sum;
    private double lost;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;

    Totals() {}

    /** The number of values. A document with several counts for each. */
    public long count() {
        return count;
    }

    /** Their sum, within 2^-44 of the sum of their sizes. Whole numbers are exact while that sum is below 2^53. */
    public double sum() {
        return Double.isFinite(sum) ? sum + lost : sum;
    }

    /** The least key, if there is a value and it was asked for. */
    public long least() {
        return least;
    }

    /** The greatest key, if there is a value and it was asked for. */
    public long greatest() {
        return greatest;
    }

    void addCount(long values) {
        count += values;
    }

    /** Adds to the sum, and keeps what rounding loses, as Neumaier does. */
    void addToSum(double number) {
        double next = sum + number;
        lost += Math.abs(sum) >= Math.abs(number) ? (sum - next) + number : (number - next) + sum;
        sum = next;
    }

    void addExtreme(long key) {
        least = Math.min(least, key);
        greatest = Math.max(greatest, key);
    }

    /** Adds the values of so many equal rows. */
    void add(Measure measure, Row row, long rows) throws IOException {
        int values = row.count(measure.column());
        count += values * rows;
        for (int i = 0; i < values && !row.hasTerms(measure.column()); i++) {
            long key = row.key(measure.column(), i);
            addExtreme(key);
            if (measure.sum() != null) {
                addToSum(measure.sum().decode(key) * (double) rows);
            }
        }
    }
}
