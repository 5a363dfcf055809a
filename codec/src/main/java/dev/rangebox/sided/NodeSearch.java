package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * One 5-sided search in a node of a {@link SixSidedTree}. The node numbers its points by z, from its lower end or, if it
 * is mirrored, from its upper end. This turns those numbers back into ranks and slots.
 */
final class NodeSearch {
    final Memory memory;
    final SidedShape shape;

    private final PointTarget target;
    private final SortedRanks zs;
    private final PackedArray slots;
    private final int origin;
    private final int step;
    private final int limit;

    /** The points below this were taken already, from the part of the box that is being searched. */
    private int floor;

    private int last;

    /** A search for the points of a range of indexes that starts at the node's lower end, or ends at its upper. */
    NodeSearch(
            PointTarget target, SidedShape shape, SortedRanks zs, PackedArray slots, Interval range, boolean mirrored) {
        this.memory = target.memory();
        this.shape = shape;
        this.target = target;
        this.zs = zs;
        this.slots = slots;
        this.origin = mirrored ? range.to() - 1 : range.from();
        this.step = mirrored ? -1 : 1;
        this.limit = range.length();
    }

    /** Whether lower points must be found first. */
    boolean isRanked() {
        return target instanceof PointTarget.BestFew;
    }

    /** Whether a point is of use. If not, no higher one is. */
    boolean wants(int z) throws IOException {
        return z < limit && target.wants(zs.get(memory, origin + step * z));
    }

    /** Takes a point that is in the box but for its z, and returns whether it was of use. */
    boolean offer(int z) throws IOException {
        if (z >= limit) {
            return false;
        }
        int index = origin + step * z;
        int rank = zs.get(memory, index);
        if (!target.wants(rank)) {
            return false;
        }
        if (z >= floor) {
            target.take(rank, slots.get(memory, index));
        }
        last = z;
        return true;
    }

    /** Passes over the last point offered and all below it, and returns what {@link #restoreFloor} needs. */
    int raiseFloor() {
        int before = floor;
        floor = Math.max(floor, last + 1);
        return before;
    }

    void restoreFloor(int before) {
        floor = before;
    }
}
