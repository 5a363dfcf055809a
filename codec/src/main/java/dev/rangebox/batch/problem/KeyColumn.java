package dev.rangebox.batch.problem;

import dev.rangebox.sort.SortKeys;
import java.util.Objects;

/** One coordinate of every point, read as keys: signed longs in the order of its longs or doubles. */
public final class KeyColumn implements SortKeys {
    private static final long[] NO_LONGS = {};
    private static final double[] NO_DOUBLES = {};

    private final long[] longs;
    private final double[] doubles;
    private final boolean integer;

    /** All ones if the order is reversed, else zero. */
    private final long flip;

    private KeyColumn(long[] longs, double[] doubles, boolean integer, long flip) {
        this.longs = longs;
        this.doubles = doubles;
        this.integer = integer;
        this.flip = flip;
    }

    /** A column of signed 64-bit integers. */
    public static KeyColumn ofLongs(long[] values) {
        return new KeyColumn(Objects.requireNonNull(values, "values"), NO_DOUBLES, true, 0);
    }

    /** A column of doubles. {@link PointSet} refuses NaN. */
    public static KeyColumn ofDoubles(double[] values) {
        return new KeyColumn(NO_LONGS, Objects.requireNonNull(values, "values"), false, 0);
    }

    /** The same values in the opposite order, as if each were negated. Distances do not change. */
    public KeyColumn reversed() {
        return new KeyColumn(longs, doubles, integer, ~flip);
    }

    @Override
    public boolean isInteger() {
        return integer;
    }

    public int length() {
        return integer ? longs.length : doubles.length;
    }

    /** A signed long that sorts as the row's value does. */
    @Override
    public long key(int row) {
        if (integer) {
            return longs[row] ^ flip;
        }
        return keyOf(doubles[row]);
    }

    private long keyOf(double value) {
        // Adding 0.0 turns -0.0 into 0.0.
        return sortable(Double.doubleToRawLongBits(value + 0.0)) ^ flip;
    }

    /** The keys of the leading rows of a list. A loop that only loads keeps the most cache misses in flight. */
    public void keys(int[] rows, int count, long[] keys) {
        for (int i = 0; i < count; i++) {
            keys[i] = integer ? longs[rows[i]] : Double.doubleToRawLongBits(doubles[rows[i]]);
        }
        for (int i = 0; i < count; i++) {
            keys[i] = integer ? keys[i] ^ flip : keyOf(Double.longBitsToDouble(keys[i]));
        }
    }

    /** A double that never falls as the key rises. */
    public double approximate(int row) {
        double value = integer ? (double) longs[row] : doubles[row];
        return flip == 0 ? value : -value;
    }

    /**
     * Clears the sign of each of {@code count} longs unless its row, counted from {@code from}, is certainly above the
     * pivot, whose value must be finite. Integers that round to one double count as not above.
     */
    public void requireAbove(int pivot, int from, int count, long[] signs) {
        // A bound of -0.0 would give a negative difference for an equal value.
        double bound = approximate(pivot) + 0.0;
        double direction = flip == 0 ? 1 : -1;
        for (int i = 0; integer && i < count; i++) {
            signs[i] &= Double.doubleToRawLongBits(bound - direction * (double) longs[from + i]);
        }
        for (int i = 0; !integer && i < count; i++) {
            signs[i] &= Double.doubleToRawLongBits(bound - direction * doubles[from + i]);
        }
    }

    /** A copy of these rows, in this order. */
    KeyColumn gather(int[] rows) {
        long[] someLongs = integer ? new long[rows.length] : NO_LONGS;
        double[] someDoubles = integer ? NO_DOUBLES : new double[rows.length];
        for (int i = 0; i < someLongs.length; i++) {
            someLongs[i] = longs[rows[i]];
        }
        for (int i = 0; i < someDoubles.length; i++) {
            someDoubles[i] = doubles[rows[i]];
        }
        return new KeyColumn(someLongs, someDoubles, integer, flip);
    }

    /** The distance between two keys, as a long whose unsigned order is the order of distances in this column. */
    public long gap(long a, long b) {
        if (integer) {
            return a < b ? b - a : a - b;
        }
        return Double.doubleToRawLongBits(Math.abs(toDouble(a) - toDouble(b)));
    }

    /** The first of the leading rows that holds NaN, or an infinity if those count too; -1 if there is none. */
    int firstUnusable(int size, boolean infinities) {
        for (int row = 0; !integer && row < size; row++) {
            if (infinities ? !Double.isFinite(doubles[row]) : Double.isNaN(doubles[row])) {
                return row;
            }
        }
        return -1;
    }

    /** The double that a key of a floating column stands for: the value, negated if the column is reversed. */
    public static double toDouble(long key) {
        return Double.longBitsToDouble(sortable(key));
    }

    /** Flips the magnitude of a negative double, so that the bits sort as signed longs. Its own inverse. */
    public static long sortable(long bits) {
        return bits ^ ((bits >> 63) >>> 1);
    }
}
