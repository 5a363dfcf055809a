package dev.rangebox.offline;

import dev.rangebox.batch.Column;
import dev.rangebox.batch.Points;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The points of some rows in one unit on all axes, so that distances can be measured.
 *
 * <p>An axis is measured in 64-bit integers wherever that is exact, and otherwise in doubles. With a {@code date_nanos}
 * field, the integers count millionths, provided that every axis can.
 *
 * @param places the decimal places that the points' integers have
 */
record MeasuredPoints(Points points, int places) {
    static MeasuredPoints of(MergedRows rows, int axes, WorkBudget budget) {
        budget.reserve((long) rows.size() * axes * Long.BYTES);
        if (IntStream.range(0, axes).anyMatch(axis -> rows.hasKind(axis, KeyKind.DATE_NANOS))) {
            Column[] columns = new Column[axes];
            int done = 0;
            for (; done < axes; done++) {
                Column column = integers(rows, done, KeyKind.NANO_PLACES, budget);
                if (column == null) {
                    break;
                }
                columns[done] = column;
            }
            if (done == axes) {
                return new MeasuredPoints(Points.of(rows.size(), columns), KeyKind.NANO_PLACES);
            }
        }
        Column[] columns = new Column[axes];
        Arrays.setAll(columns, axis -> {
            boolean floating = rows.isUniform(axis) && rows.kind(axis, 0).isFloating();
            Column column = floating ? null : integers(rows, axis, 0, budget);
            return column != null ? column : doubles(rows, axis, budget);
        });
        return new MeasuredPoints(Points.of(rows.size(), columns), 0);
    }

    /** The values times 10^places, shifted by a constant, or null if those are not whole or span more than 64 bits. */
    private static @Nullable Column integers(MergedRows rows, int axis, int places, WorkBudget budget) {
        KeyKind first = rows.kind(axis, 0);
        if (rows.isUniform(axis) && !first.isFloating() && (first == KeyKind.DATE_NANOS) == (places > 0)) {
            return Column.ofLongs(rows.column(axis));
        }
        BigDecimal least = least(rows, axis);
        long[] column = new long[rows.size()];
        for (int position = 0; position < column.length; position++) {
            budget.tick();
            BigDecimal offset = value(rows, axis, position).subtract(least).movePointRight(places);
            BigInteger whole = offset.toBigInteger();
            if (whole.bitLength() > Long.SIZE || new BigDecimal(whole).compareTo(offset) != 0) {
                return null;
            }
            column[position] = whole.longValue() + Long.MIN_VALUE;
        }
        return Column.ofLongs(column);
    }

    private static Column doubles(MergedRows rows, int axis, WorkBudget budget) {
        double[] column = new double[rows.size()];
        // Milliseconds since the epoch leave a double no room for nanoseconds; those since the earliest date do.
        BigDecimal least = rows.hasKind(axis, KeyKind.DATE_NANOS) ? least(rows, axis) : null;
        for (int position = 0; position < column.length; position++) {
            budget.tick();
            column[position] = least == null
                    ? rows.kind(axis, position).approximate(rows.key(axis, position))
                    : value(rows, axis, position).subtract(least).doubleValue();
        }
        return Column.ofDoubles(column);
    }

    private static BigDecimal least(MergedRows rows, int axis) {
        long[] keys = rows.column(axis);
        int least = 0;
        for (int position = 1; position < keys.length; position++) {
            least = keys[position] < keys[least] ? position : least;
        }
        return value(rows, axis, least);
    }

    private static BigDecimal value(MergedRows rows, int axis, int position) {
        return rows.kind(axis, position).exact(rows.key(axis, position));
    }

    /** Turns a distance between the points into one between the documents. */
    Number distance(Number measured) {
        return places == 0 ? measured : KeyKind.narrow(new BigDecimal(measured.toString()).movePointLeft(places));
    }
}
