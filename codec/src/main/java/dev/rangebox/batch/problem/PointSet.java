package dev.rangebox.batch.problem;

import java.util.Arrays;

/** The leading rows of some columns, checked: what the algorithms take as points. */
public final class PointSet {
    public static final int MAX_DIMENSIONS = 8;

    public static final int MAX_SIZE = 1 << 28;

    private final int size;
    private final KeyColumn[] columns;

    private PointSet(int size, KeyColumn[] columns) {
        checkShape(size, columns.length);
        this.size = size;
        this.columns = columns;
    }

    /** Refuses a column that is too short or holds NaN. */
    public static PointSet of(int size, KeyColumn... columns) {
        PointSet points = new PointSet(size, columns.clone());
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

    public static void checkShape(int size, int dimensions) {
        if (dimensions < 1 || dimensions > MAX_DIMENSIONS) {
            throw new IllegalArgumentException("points need 1 to " + MAX_DIMENSIONS + " columns, not " + dimensions);
        }
        if (size < 0 || size > MAX_SIZE) {
            throw new IllegalArgumentException("the number of points must be 0 to " + MAX_SIZE + ", not " + size);
        }
    }

    public int size() {
        return size;
    }

    public int dimensions() {
        return columns.length;
    }

    /** Not a copy. */
    public KeyColumn[] columns() {
        return columns;
    }

    public KeyColumn column(int axis) {
        return columns[axis];
    }

    public PointSet reversed() {
        return new PointSet(
                size, Arrays.stream(columns).map(KeyColumn::reversed).toArray(KeyColumn[]::new));
    }

    /** A copy of these rows, in this order. */
    public PointSet gather(int[] rows) {
        return new PointSet(
                rows.length,
                Arrays.stream(columns).map(column -> column.gather(rows)).toArray(KeyColumn[]::new));
    }

    /** Boxes as points of twice as many axes, so that a box is at most the boxes that it encloses. */
    public static PointSet ofBoxes(PointSet min, PointSet max) {
        int axes = min.dimensions();
        if (axes != max.dimensions() || min.size != max.size) {
            throw new IllegalArgumentException("min has " + min.size + " rows of " + axes + " columns, but max has "
                    + max.size + " rows of " + max.dimensions());
        }
        if (2 * axes > MAX_DIMENSIONS) {
            throw new IllegalArgumentException("boxes need 1 to " + MAX_DIMENSIONS / 2 + " axes, not " + axes);
        }
        KeyColumn[] columns = Arrays.copyOf(min.columns, 2 * axes);
        for (int axis = 0; axis < axes; axis++) {
            columns[axes + axis] = max.columns[axis].reversed();
        }
        return new PointSet(min.size, columns);
    }

    public void checkFinite() {
        for (int axis = 0; axis < columns.length; axis++) {
            int row = columns[axis].firstUnusable(size, true);
            if (row >= 0) {
                throw new IllegalArgumentException(
                        "distances need finite values, but column " + axis + " is infinite in row " + row);
            }
        }
    }
}
