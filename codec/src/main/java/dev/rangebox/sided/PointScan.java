package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * Points with all their coordinates, in runs that are in order of z: the leaves of a {@link SixSidedTree} or of a {@link
 * RunTree}. They have the first axes of a box, and its last.
 *
 * <p>Header: the handle of each axis's {@link LaneColumn}, and then that of the slots.
 */
final class PointScan {
    private final LaneColumn[] columns;
    private final PackedArray slots;

    PointScan(Memory memory, long header, int axes) throws IOException {
        columns = new LaneColumn[axes];
        for (int axis = 0; axis < axes; axis++) {
            columns[axis] = LaneColumn.read(memory, memory.field(header, axis));
        }
        slots = PackedArray.of(memory.field(header, axes));
    }

    /** Writes an array for each axis and one of slots, each point at its place, and returns the header. */
    static long write(Output out, int[][] points, int[] places) throws IOException {
        long[] header = new long[points.length];
        for (int i = 0; i < points.length; i++) {
            int[] values = ZOrder.placed(points[i], places);
            header[i] = i < points.length - 1
                    ? LaneColumn.write(out, values, values.length)
                    : PackedArray.write(out, values, values.length);
        }
        return out.header(header);
    }

    PackedArray slots() {
        return slots;
    }

    /** Hands over the points of a run that are in a box, from the better end, while they are of use. */
    void scan(PointTarget target, Interval run, RankBox box) throws IOException {
        Memory memory = target.memory();
        boolean descending = target.descending();
        int z = columns.length - 1;
        Interval[] ranges = new Interval[columns.length];
        int narrowest = 0;
        for (int axis = 0; axis <= z; axis++) {
            ranges[axis] = Interval.of(box, axis == z ? box.axes() - 1 : axis);
            narrowest = axis < z && box.width(axis) < box.width(narrowest) ? axis : narrowest;
        }
        for (int done = 0; done < run.length(); done += Long.SIZE) {
            int count = Math.min(Long.SIZE, run.length() - done);
            int start = descending ? run.to() - done - count : run.from() + done;
            long mask = Memory.firstLanes(count);
            for (int i = 0; i <= z; i++) {
                int axis = i == z ? z : (narrowest + i) % z;
                mask = columns[axis].retainRoughly(memory, start, mask, ranges[axis]);
            }
            for (int axis = 0; axis <= z; axis++) {
                mask = columns[axis].retainExactly(memory, start, mask, ranges[axis]);
            }
            while (mask != 0) {
                long lane = descending ? Long.highestOneBit(mask) : Long.lowestOneBit(mask);
                int index = start + Long.numberOfTrailingZeros(lane);
                int rank = columns[z].get(memory, index);
                if (!target.wants(rank)) {
                    return;
                }
                target.take(rank, slots.get(memory, index));
                mask ^= lane;
            }
        }
    }
}
