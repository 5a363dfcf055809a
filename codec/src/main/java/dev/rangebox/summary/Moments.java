package dev.rangebox.summary;

import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.Arrays;

/** The result of a {@link Metric} in one group. */
public final class Moments {
    /** One of the sums that it keeps. */
    public enum Sum {
        VALUES,
        SQUARES,
        PRODUCTS
    }

    private long count;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;

    /** Each sum that has been added to, and then what rounding has lost of it. */
    private double[] sums = new double[2];

    Moments() {}

    /** The number of values. A document with several counts for each. */
    public long count() {
        return count;
    }

    /** Their sum, within 2^-44 of the sum of their sizes. Whole numbers are exact while that sum is below 2^53. */
    public double sum() {
        return total(Sum.VALUES);
    }

    /** The sum of their squares, as exactly. */
    public double squares() {
        return total(Sum.SQUARES);
    }

    /** The sum of each value times its document's {@link Metric#times factor}, as exactly. */
    public double products() {
        return total(Sum.PRODUCTS);
    }

    /** The least key, if there is a value and it was asked for. */
    public long least() {
        return least;
    }

    /** The greatest key, if there is a value and it was asked for. */
    public long greatest() {
        return greatest;
    }

    private static int slot(Sum which) {
        return switch (which) {
            case VALUES -> 0;
            case SQUARES -> 2;
            case PRODUCTS -> 4;
        };
    }

    private double total(Sum which) {
        int at = slot(which);
        if (at >= sums.length) {
            return 0;
        }
        return Double.isFinite(sums[at]) ? sums[at] + sums[at + 1] : sums[at];
    }

    public void addCount(long values) {
        count += values;
    }

    /** Adds to a sum, and keeps what rounding loses, as Neumaier does. */
    public void add(Sum which, double number) {
        int at = slot(which);
        if (at >= sums.length) {
            sums = Arrays.copyOf(sums, at + 2);
        }
        double sum = sums[at];
        double next = sum + number;
        sums[at + 1] += Math.abs(sum) >= Math.abs(number) ? (sum - next) + number : (number - next) + sum;
        sums[at] = next;
    }

    public void addExtreme(long key) {
        least = Math.min(least, key);
        greatest = Math.max(greatest, key);
    }

    /** Adds the values of so many equal rows. */
    void add(Metric metric, Row row, long rows) throws IOException {
        int values = row.count(metric.column());
        count += values * rows;
        Metric.Factor times = metric.times();
        for (int i = 0; i < values && !row.hasTerms(metric.column()); i++) {
            long key = row.key(metric.column(), i);
            addExtreme(key);
            if (metric.sum() == null) {
                continue;
            }
            double value = metric.sum().decode(key);
            add(Sum.VALUES, value * (double) rows);
            if (metric.squares()) {
                add(Sum.SQUARES, value * value * (double) rows);
            }
            if (times != null && row.count(times.column()) > 0) {
                add(Sum.PRODUCTS, value * times.kind().decode(row.key(times.column(), 0)) * (double) rows);
            }
        }
    }
}
