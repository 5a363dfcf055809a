package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.batch.Column;
import dev.rangebox.batch.Points;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's points in one unit on all axes, so that distances can be measured.
 *
 * <p>An axis is measured in 64-bit integers wherever that is exact, and otherwise in doubles. With a {@code date_nanos}
 * field, the integers count millionths, provided that every axis can.
 *
 * @param places the decimal places that the points' integers have
 */
record MeasuredPoints(Points points, int places) {
    static MeasuredPoints of(MergedRows table, int axes, BreakerBudget budget) {
        budget.reserve((long) table.size() * axes * Long.BYTES);
        if (IntStream.range(0, axes).anyMatch(axis -> table.hasKind(axis, KeyKind.DATE_NANOS))) {
            Column[] columns = new Column[axes];
            int done = 0;
            for (; done < axes; done++) {
                Column column = integers(table, done, KeyKind.NANO_PLACES, budget);
                if (column == null) {
                    break;
                }
                columns[done] = column;
            }
            if (done == axes) {
                return new MeasuredPoints(Points.of(table.size(), columns), KeyKind.NANO_PLACES);
            }
        }
        Column[] columns = new Column[axes];
        Arrays.setAll(columns, axis -> {
            boolean floating = table.isUniform(axis) && table.kind(axis, 0).isFloating();
            Column column = floating ? null : integers(table, axis, 0, budget);
            return column != null ? column : doubles(table, axis, budget);
        });
        return new MeasuredPoints(Points.of(table.size(), columns), 0);
    }

    /** The values times 10^places, shifted by a constant, or null if those are not whole or span more than 64 bits. */
    private static @Nullable Column integers(MergedRows table, int axis, int places, BreakerBudget budget) {
        KeyKind first = table.kind(axis, 0);
        if (table.isUniform(axis) && !first.isFloating() && (first == KeyKind.DATE_NANOS) == (places > 0)) {
            return Column.ofLongs(table.column(axis));
        }
        BigDecimal least = least(table, axis);
        long[] column = new long[table.size()];
        for (int position = 0; position < column.length; position++) {
            budget.tick();
            BigDecimal offset = value(table, axis, position).subtract(least).movePointRight(places);
            BigInteger whole = offset.toBigInteger();
            if (whole.bitLength() > Long.SIZE || new BigDecimal(whole).compareTo(offset) != 0) {
                return null;
            }
            column[position] = whole.longValue() + Long.MIN_VALUE;
        }
        return Column.ofLongs(column);
    }

    private static Column doubles(MergedRows table, int axis, BreakerBudget budget) {
        double[] column = new double[table.size()];
        // Milliseconds since the epoch leave a double no room for nanoseconds; those since the earliest date do.
        BigDecimal least = table.hasKind(axis, KeyKind.DATE_NANOS) ? least(table, axis) : null;
        for (int position = 0; position < column.length; position++) {
            budget.tick();
            column[position] = least == null
                    ? table.kind(axis, position).approximate(table.key(axis, position))
                    : value(table, axis, position).subtract(least).doubleValue();
        }
        return Column.ofDoubles(column);
    }

    private static BigDecimal least(MergedRows table, int axis) {
        long[] keys = table.column(axis);
        int least = 0;
        for (int position = 1; position < keys.length; position++) {
            least = keys[position] < keys[least] ? position : least;
        }
        return value(table, axis, least);
    }

    private static BigDecimal value(MergedRows table, int axis, int position) {
        return table.kind(axis, position).exact(table.key(axis, position));
    }

    /** Turns a distance between the points into one between the documents. */
    Number distance(Number measured) {
        return places == 0 ? measured : KeyKind.narrow(new BigDecimal(measured.toString()).movePointLeft(places));
    }
}
