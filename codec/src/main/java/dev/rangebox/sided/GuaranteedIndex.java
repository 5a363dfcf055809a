package dev.rangebox.sided;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankBox;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;

/**
 * Reports the points of a box of three or more axes, and finds its best ones, within the paper's worst-case bounds.
 *
 * <p>The paper's structure spends some probes on each hit, and cannot count. So it stands in front of a counting index,
 * which takes over once a box has proved to hold more than n / 16,384 points, and more than 64. Even a scan of the block
 * is O(k) there, at some hundreds of probes a hit. A box that is bounded on one axis is counted by its width, and is
 * listed here like any other unless the counting index has the slots in the order of that axis.
 *
 * <p>The best points by the last axis are found by Theorem 3.3. On another axis, they are found through O(lg² n)
 * reporting searches at worst, since the theorem would need the whole structure once more for each axis.
 *
 * <p>Header: the address of the {@link SidedShape}, and the header of the {@link BoxReporter}.
 */
public final class GuaranteedIndex implements RangeIndex {
    private static final int SHAPE = 0;
    private static final int REPORTER = 1;

    private static final int MIN_REPORTED = 64;
    private static final int POINTS_FOR_EACH_REPORTED = 1 << 14;

    /** The arrays that writing one 5-sided tree holds at once. */
    private static final int ARRAYS_OF_A_NODE = 11;

    private final RankColumn[] ranks;
    private final int size;
    private final RangeIndex counting;
    private final BoxReporter reporter;

    /** The structure with the given header, over the same points as the columns and the counting index. */
    public GuaranteedIndex(Memory memory, long header, RankColumn[] ranks, RangeIndex counting) throws IOException {
        this.ranks = ranks.clone();
        this.size = ranks[0].limit();
        this.counting = counting;
        SidedShape shape = SidedShape.read(memory, memory.field(header, SHAPE));
        this.reporter = BoxReporter.read(memory, shape, memory.field(header, REPORTER), ranks.length);
    }

    /** Writes the structure of 1 to 2^24 points, given each slot's rank on each axis, and returns the header. */
    public static long write(Output out, SidedShape shape, int[][] ranks) throws IOException {
        int[] zs = ranks[ranks.length - 1];
        int[][] points = new int[ranks.length + 1][];
        for (int axis = 0; axis < ranks.length; axis++) {
            points[axis] = ZOrder.placed(ranks[axis], zs);
        }
        points[ranks.length] = ZOrder.placed(ZOrder.indexes(zs.length), zs);
        long reporter = BoxReporter.write(out, shape, points);
        return out.header(shape.write(out), reporter);
    }

    /** The most heap that {@link #write} takes for each point, with the ranks that it is given. */
    public static int heapBytesForPoint(int axes) {
        // The ranks, and the points in order of z with their slots.
        int arrays = axes + (axes + 1) + ARRAYS_OF_A_NODE;
        for (int left = axes - 1; left >= BoxReporter.LEAST_AXES; left--) {
            // The ranks on the tree's axis, and one run's points with their slots and their indexes.
            arrays += 1 + (left + 2);
        }
        return arrays * Integer.BYTES;
    }

    @Override
    public void search(Memory memory, RankBox box, Hits hits) throws IOException {
        int few = Math.max(MIN_REPORTED, size / POINTS_FOR_EACH_REPORTED);
        if (suitsCountingIndex(box, hits, few)
                || !hits.tryReporter(few, found -> reporter.search(new PointTarget.Every(memory, found), box))) {
            counting.search(memory, box, hits);
        }
    }

    /** A range on one axis has as many hits as ranks. It may need no listing, be a slice, or be known to hold many. */
    private boolean suitsCountingIndex(RankBox box, Hits hits, int few) {
        int axis = box.narrowestAxis();
        int width = box.width(axis);
        return Integer.bitCount(box.boundedAxes(size)) <= 1
                && (!hits.wouldKeep(width) || counting.hasOrder(axis) || width > few);
    }

    @Override
    public float cost(Memory memory, RankBox box) throws IOException {
        return counting.cost(memory, box);
    }

    @Override
    public void best(Memory memory, RankBox box, BestRanks best) throws IOException {
        if (best.axis() == ranks.length - 1) {
            reporter.search(new PointTarget.BestFew(memory, best), box);
        } else {
            best.searchWindows(memory, this, box, ranks[best.axis()], false);
        }
    }
}
