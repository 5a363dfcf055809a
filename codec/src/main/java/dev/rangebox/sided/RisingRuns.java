package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;

/**
 * Short runs of points, each in order of z: the base case of every recursion, and the conflict lists. A run is compared
 * with a rectangle 64 points at a time, and z is read only for the points inside, so each read is a hit or the last.
 *
 * @param places each point's first coordinate, counted from an origin, which is also where its z stands in {@code zs}; at
 *     most 16 bits
 * @param others each point's second coordinate
 */
record RisingRuns(LaneColumn places, LaneColumn others, PackedArray zs) {
    /** What {@link #scan} returns once it has met a point that is too high. */
    static final int STOPPED = -1;

    /** A run with no point in the rectangle is checked this often for having risen out of the box. */
    private static final int PEEK_EVERY = 4 * Long.SIZE;

    /** The runs whose two handles are neighbouring fields of a header. */
    static RisingRuns read(Memory memory, long header, int field, PackedArray zs) throws IOException {
        return new RisingRuns(
                LaneColumn.read(memory, memory.field(header, field)),
                LaneColumn.read(memory, memory.field(header, field + 1)),
                zs);
    }

    /** Offers the points of a run that are in a rectangle, and returns their number or {@link #STOPPED}. */
    int scan(NodeSearch search, Interval run, int origin, Interval place, Interval other) throws IOException {
        Memory memory = search.memory;
        Interval local = place.minus(origin);
        boolean placesFirst = (long) local.length() << others.bits() <= (long) other.length() << places.bits();
        int offered = 0;
        for (int start = run.from(); start < run.to(); start += Long.SIZE) {
            if (start > run.from()
                    && (start - run.from()) % PEEK_EVERY == 0
                    && !search.wants(z(memory, origin, start))) {
                return STOPPED;
            }
            long mask = Memory.firstLanes(run.to() - start);
            mask = placesFirst
                    ? others.retainRoughly(memory, start, places.retainRoughly(memory, start, mask, local), other)
                    : places.retainRoughly(memory, start, others.retainRoughly(memory, start, mask, other), local);
            mask = others.retainExactly(memory, start, mask, other);
            for (; mask != 0; mask &= mask - 1, offered++) {
                if (!search.offer(z(memory, origin, start + Long.numberOfTrailingZeros(mask)))) {
                    return STOPPED;
                }
            }
        }
        return offered;
    }

    private int z(Memory memory, int origin, int index) throws IOException {
        return zs.get(memory, origin + places.get(memory, index));
    }
}
