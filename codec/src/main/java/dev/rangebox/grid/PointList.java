package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Points in a chosen order, stored axis by axis for vector scans. It holds the cells of a grid.
 *
 * <p>Header: the number of points, the handle of their slots, and a {@link RankColumn} for each axis.
 */
final class PointList {
    private static final int FIXED_FIELDS = 2;

    private final int size;
    private final PackedArray slots;
    private final RankColumn[] columns;

    PointList(Memory memory, long header, int axes) throws IOException {
        size = memory.intField(header, 0);
        slots = PackedArray.of(memory.field(header, 1));
        columns = new RankColumn[axes];
        for (int axis = 0; axis < axes; axis++) {
            columns[axis] = RankColumn.read(memory, header, FIXED_FIELDS + axis * RankColumn.FIELDS);
        }
    }

    /** Writes at least one point, each at its position if positions are given, and returns the header. */
    static long write(Output out, GridPoints points, int @Nullable [] positions) throws IOException {
        long[] header = new long[FIXED_FIELDS + points.axes() * RankColumn.FIELDS];
        header[0] = points.size();
        int[] moved = new int[positions == null ? 0 : points.size()];
        for (int index = 0; index <= points.axes(); index++) {
            int[] values = points.array(index);
            if (positions != null) {
                for (int i = 0; i < positions.length; i++) {
                    moved[positions[i]] = values[i];
                }
                values = moved;
            }
            if (index < points.axes()) {
                RankColumn.write(out, values, values.length, header, FIXED_FIELDS + index * RankColumn.FIELDS);
            } else {
                header[1] = PackedArray.write(out, values, values.length);
            }
        }
        return out.header(header);
    }

    int size() {
        return size;
    }

    PackedArray slots() {
        return slots;
    }

    RankColumn column(int axis) {
        return columns[axis];
    }

    /** The last axis. */
    int z() {
        return columns.length - 1;
    }

    /** The share of the points' span on an axis that a box takes. */
    float share(RankBox box, int axis) {
        return columns[axis].share(box.from(axis), box.to(axis));
    }

    /** Whether a box lies beside all the points on some axis. */
    boolean misses(RankBox box) {
        for (int axis = 0; axis < columns.length; axis++) {
            if (Math.max(box.from(axis), columns[axis].min()) >= Math.min(box.to(axis), columns[axis].limit())) {
                return true;
            }
        }
        return false;
    }

    /** A bit for each axis on which a box may leave out a point. */
    int cutAxes(RankBox box) {
        int cut = 0;
        for (int axis = 0; axis < columns.length; axis++) {
            cut |= columns[axis].isCovered(box.from(axis), box.to(axis)) ? 0 : 1 << axis;
        }
        return cut;
    }

    /**
     * Sets bit i of the masks if the point at {@code start + i} is in a box on the given axes, for {@code count} points.
     *
     * @return the number of words set
     */
    int compare(Memory memory, int start, int count, RankBox box, int axes, long[] masks) throws IOException {
        int words = RankColumn.fill(masks, count);
        // A seek has just read z, or a thin range of it leaves the other axes unread.
        int z = z();
        if (axes >>> z != 0) {
            columns[z].retain(memory, start, masks, words, box.from(z), box.to(z));
        }
        for (int rest = axes & ~(1 << z); rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            columns[axis].retain(memory, start, masks, words, box.from(axis), box.to(axis));
        }
        return words;
    }
}
