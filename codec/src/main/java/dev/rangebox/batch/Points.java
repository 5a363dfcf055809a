package dev.rangebox.batch;

import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import java.util.Arrays;

/** Points held column by column. A point is known by its row, from 0 to {@code size() - 1}. */
public final class Points {
    /** The most columns that points may have. */
    public static final int MAX_DIMENSIONS = PointSet.MAX_DIMENSIONS;

    /** The most rows that points may have. */
    public static final int MAX_SIZE = PointSet.MAX_SIZE;

    final PointSet set;

    private Points(PointSet set) {
        this.set = set;
    }

    /**
     * The first {@code size} rows of the columns, which may be longer and may mix longs with doubles.
     *
     * @throws IllegalArgumentException if a column is too short or holds NaN, or there are not 1 to 8 of them
     */
    public static Points of(int size, Column... columns) {
        return new Points(PointSet.of(
                size, Arrays.stream(columns).map(column -> column.keys).toArray(KeyColumn[]::new)));
    }

    /** Points from columns of longs, all of one length. */
    public static Points ofLongs(long[]... columns) {
        return whole(Arrays.stream(columns).map(Column::ofLongs).toArray(Column[]::new));
    }

    /** Points from columns of doubles, all of one length. NaN is refused. */
    public static Points ofDoubles(double[]... columns) {
        return whole(Arrays.stream(columns).map(Column::ofDoubles).toArray(Column[]::new));
    }

    private static Points whole(Column[] columns) {
        return of(
                Arrays.stream(columns)
                        .mapToInt(column -> column.keys.length())
                        .max()
                        .orElse(0),
                columns);
    }

    /** The number of rows. */
    public int size() {
        return set.size();
    }

    /** The number of columns. */
    public int dimensions() {
        return set.dimensions();
    }
}
