package dev.rangebox.batch.distance;

import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import java.math.BigInteger;

/**
 * An exact distance, whether it is a double or an unsigned 64-bit integer.
 *
 * @param floor the greatest double that is at most the distance
 * @param excess the rest, which only an integer above 2^53 can have
 * @param integer whether an integer column gave it; plays no part in the order
 */
record Distance(double floor, int excess, boolean integer) {
    private static final int SPARE_BITS = Long.SIZE - Double.PRECISION;

    /** The L-infinity distance between two rows. An integer column wins a tie with a floating one. */
    static Distance between(PointSet points, int a, int b) {
        long integerGap = 0;
        long floatingGap = 0;
        boolean anyInteger = false;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            KeyColumn column = points.column(axis);
            long gap = column.gap(column.key(a), column.key(b));
            if (column.isInteger()) {
                anyInteger = true;
                integerGap = Long.compareUnsigned(gap, integerGap) > 0 ? gap : integerGap;
            } else {
                floatingGap = Math.max(floatingGap, gap);
            }
        }
        double floor = floorOf(integerGap);
        double floating = Double.longBitsToDouble(floatingGap);
        return anyInteger && floor >= floating
                ? new Distance(floor, (int) (integerGap - toUnsigned(floor)), true)
                : new Distance(floating, 0, false);
    }

    /** The greatest double that is at most an unsigned integer. */
    static double floorOf(long unsigned) {
        int lost = Math.max(0, SPARE_BITS - Long.numberOfLeadingZeros(unsigned));
        return (double) (unsigned >>> lost) * (1 << lost);
    }

    private static long toUnsigned(double value) {
        return value < 0x1p63 ? (long) value : (long) (value / 2) << 1;
    }

    /** The narrowest of Long and BigInteger that holds the value. */
    static Number narrow(BigInteger value) {
        return value.bitLength() < Long.SIZE ? Long.valueOf(value.longValue()) : value;
    }

    boolean isZero() {
        return floor == 0;
    }

    int compare(Distance other) {
        return floor == other.floor ? Integer.compare(excess, other.excess) : Double.compare(floor, other.floor);
    }

    /** An integer distance, as an unsigned long. */
    long unsigned() {
        return toUnsigned(floor) + excess;
    }

    Number toNumber() {
        if (!integer) {
            return floor;
        }
        long value = unsigned();
        return value >= 0 ? Long.valueOf(value) : new BigInteger(Long.toUnsignedString(value));
    }

    /**
     * For each column, the greatest {@link KeyColumn#gap} that is within this distance.
     *
     * @param strict leave out the distance itself, which then must not be zero
     */
    long[] limits(PointSet points, boolean strict) {
        long[] limits = new long[points.dimensions()];
        for (int axis = 0; axis < limits.length; axis++) {
            if (!points.column(axis).isInteger()) {
                limits[axis] = Double.doubleToRawLongBits(floor) - (strict && excess == 0 ? 1 : 0);
            } else if (floor >= 0x1p64) {
                limits[axis] = -1;
            } else {
                limits[axis] = unsigned() - (strict && floor == Math.rint(floor) ? 1 : 0);
            }
        }
        return limits;
    }
}
