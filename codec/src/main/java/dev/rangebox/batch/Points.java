package dev.rangebox.batch;

import java.util.Arrays;

/** Points held column by column. A point is known by its row, from 0 to {@code size() - 1}. */
public final class Points {
    /** The most columns that points may have. */
    public static final int MAX_DIMENSIONS = 8;

    /** The most rows that points may have. */
    public static final int MAX_SIZE = 1 << 28;

    private final int size;
    private final Column[] columns;

    private Points(int size, Column[] columns) {
        checkShape(size, columns.length);
        this.size = size;
        this.columns = columns;
    }

    /**
     * The first {@code size} rows of the columns, which may be longer and may mix longs with doubles.
     *
     * @throws IllegalArgumentException if a column is too short or holds NaN, or there are not 1 to 8 of them
     */
    public static Points of(int size, Column... columns) {
        Points points = new Points(size, columns.clone());
        for (int axis = 0; axis < columns.length; axis++) {
            if (columns[axis].length() < size) {
                throw new IllegalArgumentException("column " + axis + " has " + columns[axis].length()
                        + " values, but there are " + size + " points");
            }
            int row = columns[axis].firstUnusable(size, false);
            if (row >= 0) {
                throw new IllegalArgumentException("column " + axis + " holds NaN in row " + row);
            }
        }
        return points;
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
        return of(Arrays.stream(columns).mapToInt(Column::length).max().orElse(0), columns);
    }

    static void checkShape(int size, int dimensions) {
        if (dimensions < 1 || dimensions > MAX_DIMENSIONS) {
            throw new IllegalArgumentException("points need 1 to " + MAX_DIMENSIONS + " columns, not " + dimensions);
        }
        if (size < 0 || size > MAX_SIZE) {
            throw new IllegalArgumentException("the number of points must be 0 to " + MAX_SIZE + ", not " + size);
        }
    }

    /** The number of rows. */
    public int size() {
        return size;
    }

    /** The number of columns. */
    public int dimensions() {
        return columns.length;
    }

    Column column(int axis) {
        return columns[axis];
    }

    Points reversed() {
        return new Points(size, Arrays.stream(columns).map(Column::reversed).toArray(Column[]::new));
    }

    /** A copy of these rows, in this order. */
    Points gather(int[] rows) {
        return new Points(
                rows.length,
                Arrays.stream(columns).map(column -> column.gather(rows)).toArray(Column[]::new));
    }

    /** Boxes as points of twice as many axes, so that a box is at most the boxes that it encloses. */
    static Points ofBoxes(Points min, Points max) {
        int axes = min.dimensions();
        if (axes != max.dimensions() || min.size != max.size) {
            throw new IllegalArgumentException("min has " + min.size + " rows of " + axes + " columns, but max has "
                    + max.size + " rows of " + max.dimensions());
        }
        if (2 * axes > MAX_DIMENSIONS) {
            throw new IllegalArgumentException("boxes need 1 to " + MAX_DIMENSIONS / 2 + " axes, not " + axes);
        }
        Column[] columns = Arrays.copyOf(min.columns, 2 * axes);
        for (int axis = 0; axis < axes; axis++) {
            columns[axes + axis] = max.columns[axis].reversed();
        }
        return new Points(min.size, columns);
    }

    void checkFinite() {
        for (int axis = 0; axis < columns.length; axis++) {
            int row = columns[axis].firstUnusable(size, true);
            if (row >= 0) {
                throw new IllegalArgumentException(
                        "distances need finite values, but column " + axis + " is infinite in row " + row);
            }
        }
    }
}
