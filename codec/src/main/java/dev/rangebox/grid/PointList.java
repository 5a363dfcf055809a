package dev.rangebox.grid;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.IntSequence;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Points in a chosen order, stored axis by axis for vector scans. It holds the cells of a grid.
 *
 * <p>Most of its columns are coarse, and settle their doubts by the slots' own ranks. If the ranks on some axis are the
 * slots, that column is whole and stands for the slots too.
 *
 * <p>Header: the number of points; the handle of their slots, or the complement of that axis; and a {@link RankColumn}
 * for each axis.
 */
final class PointList {
    private static final int SIZE = 0;
    private static final int SLOTS = 1;
    private static final int FIXED_FIELDS = 2;

    private final int size;
    private final IntSequence slots;
    private final RankColumn[] columns;

    /** The list with the given header, of points whose ranks by slot are in the columns. */
    PointList(Memory memory, long header, RankColumn[] ranks) throws IOException {
        size = memory.intField(header, SIZE);
        long handle = memory.field(header, SLOTS);
        slots = handle < 0 ? RankColumn.read(memory, header, firstField((int) ~handle)) : PackedArray.of(handle);
        columns = new RankColumn[ranks.length];
        for (int axis = 0; axis < ranks.length; axis++) {
            columns[axis] = RankColumn.read(memory, header, firstField(axis)).withSource(slots, ranks[axis]);
        }
    }

    private static int firstField(int axis) {
        return FIXED_FIELDS + axis * RankColumn.FIELDS;
    }

    /** Writes at least one point, each at its position, and returns the header. See {@link SolidShape#maxDoubts}. */
    static long write(Output out, GridPoints points, int[] positions, int maxDoubts) throws IOException {
        long[] header = new long[firstField(points.axes())];
        header[SIZE] = points.size();
        int slotAxis = -1;
        int[] moved = new int[points.size()];
        for (int axis = 0; axis < points.axes(); axis++) {
            int doubts = axis > GridPoints.Y ? maxDoubts : Integer.MAX_VALUE;
            if (slotAxis < 0 && points.isInSlotOrder(axis)) {
                slotAxis = axis;
                doubts = -1;
            }
            RankColumn.write(
                    out, move(points.array(axis), positions, moved), moved.length, header, firstField(axis), doubts);
        }
        header[SLOTS] = slotAxis >= 0
                ? ~slotAxis
                : PackedArray.write(out, move(points.slots(), positions, moved), moved.length);
        return out.header(header);
    }

    private static int[] move(int[] values, int[] positions, int[] moved) {
        for (int i = 0; i < positions.length; i++) {
            moved[positions[i]] = values[i];
        }
        return moved;
    }

    int size() {
        return size;
    }

    IntSequence slots() {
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
     * @param doubts if given, it gets the bits of the points that coarse columns could not decide, which the masks keep
     * @return the number of words set
     */
    int compare(Memory memory, int start, int count, RankBox box, int axes, long[] masks, long @Nullable [] doubts)
            throws IOException {
        int words = RankColumn.fill(masks, count);
        // A seek has just read z, or a thin range of it leaves the other axes unread.
        int z = z();
        if ((axes >>> z & 1) != 0) {
            columns[z].retain(memory, start, masks, words, box.from(z), box.to(z), doubts);
        }
        for (int rest = axes & ~(1 << z); rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            columns[axis].retain(memory, start, masks, words, box.from(axis), box.to(axis), doubts);
        }
        return words;
    }

    /** Whether the point at an index is in a box on the given axes. */
    boolean holds(Memory memory, int index, RankBox box, int axes) throws IOException {
        return box.holds(memory, columns, axes, index);
    }
}
