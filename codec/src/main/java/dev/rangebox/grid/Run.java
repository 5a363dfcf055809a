package dev.rangebox.grid;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * The points of one cell that a search must look at. At first it is whole buckets of z, as the directory gave them. {@link
 * #seek} then cuts it to the range of z. If the other axes leave so few of its points that the first and the last bucket
 * will hardly hold one, it is cheaper to skip the seek, and to check any such point by itself.
 */
final class Run {
    /** A longer run is loaded only this far. The processor follows the rest by itself. */
    private static final int MAX_LOADED = 256;

    /** The most points that may be expected to need a check for want of a seek. */
    private static final float SPARSE = 0.5f;

    final PointList points;
    final RankBox box;

    /** The axes on which its points must be compared with the box. On the others they are inside, after the seek. */
    final int axes;

    /** About the share of its points that the comparison will leave. */
    private final float share;

    int from;
    int to;

    // The range of z starts between from and lowEnd, and ends between highStart and to.
    private int lowEnd;
    private int highStart;
    private int zFrom;
    private int zTo;

    Run(PointList points, int from, int to, RankBox box, int axes, float share) {
        this.points = points;
        this.from = from;
        this.to = to;
        this.box = box;
        this.axes = axes;
        this.share = share;
        this.lowEnd = from;
        this.highStart = to;
    }

    /** Makes it start at a z, which is found before the end of its first bucket. */
    void startAt(int z, int bucketEnd) {
        zFrom = z;
        lowEnd = bucketEnd;
    }

    /** Makes it end before a z, which is found in its last bucket. */
    void endBefore(int z, int bucketStart) {
        zTo = z;
        highStart = bucketStart;
    }

    /** Asks for what the seek and the first comparison will read. */
    void load(Loads loads, Memory memory) {
        RankColumn zs = points.column(points.z());
        if (!isSparse()) {
            zs.load(loads, memory, from, Math.min(lowEnd, from + MAX_LOADED));
            zs.load(loads, memory, highStart, Math.min(to, highStart + MAX_LOADED));
        }
        int end = Math.min(to, from + MAX_LOADED);
        int others = axes & ~(1 << points.z());
        if (others != axes) {
            zs.load(loads, memory, from, end);
        }
        if (others != 0) {
            points.column(Integer.numberOfTrailingZeros(others)).load(loads, memory, from, end);
        }
    }

    /** Finds both ends, and tells whether a point is left. */
    boolean seek(Memory memory) throws IOException {
        RankColumn zs = points.column(points.z());
        from = from < lowEnd ? zs.ceiling(memory, from, lowEnd, zFrom) : from;
        to = highStart < to ? zs.ceiling(memory, highStart, to, zTo) : to;
        lowEnd = from;
        highStart = to;
        return from < to;
    }

    /** Whether the seek is better skipped. Buckets are long where the points of a cell crowd in z. */
    boolean isSparse() {
        return axes != 0 && share * (lowEnd - from + to - highStart) <= SPARSE;
    }

    /** Bit i tells whether the point at {@code start + i} may be outside the range of z, for want of a seek. */
    long unsought(int start) {
        return RankColumn.lanesBelow(lowEnd - start) | ~RankColumn.lanesBelow(highStart - start);
    }

    /** The axes on which the point at an index may be outside the box. */
    int axesOf(int index) {
        return index < lowEnd || index >= highStart ? axes | 1 << points.z() : axes;
    }
}
