package dev.rangebox.grid;

import dev.rangebox.io.Loads;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.rank.BestRanks;
import dev.rangebox.rank.Costs;
import dev.rangebox.rank.Hits;
import dev.rangebox.rank.RangeIndex;
import dev.rangebox.rank.RankBox;
import dev.rangebox.rank.RankScan;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.RankColumn;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reports, counts and finds the best points of a box of three or more axes.
 *
 * <p>It holds a 6-sided {@link Grid}, under a {@link RangeTree} if there are more than three axes, and the slots in
 * order of some axes. Such an order answers a box so thin on its axis that checking those few points beats the grid.
 * Where the slots are themselves in order of an axis, as with documents in order of time, a {@link RankScan} does that,
 * and no order is stored.
 *
 * <p>Range minimum, Theorem 3.3, reads G and the better end of each z-sorted cell, under a bound that shrinks as places
 * fill; it costs at most what two counts do, and O(size) more for a cell. On other axes, it
 * searches for the bound instead, through O(lg² n) reporting queries of O(size) hits at worst. The paper has O(lg lg n).
 *
 * <p>Header: the header of the range tree, a field that is not read, and the handle of each axis's order or -1.
 */
public final class SolidIndex implements RangeIndex {
    private static final int TREE = 0;
    private static final int UNUSED = 1;
    private static final int FIXED_FIELDS = 2;

    /** The points of an order that are checked together. */
    private static final int WALKED = 32;

    private final RankColumn[] ranks;
    private final int size;
    private final float walkNanos;
    private final Searchable tree;
    private final @Nullable PackedArray[] orders;
    private final RankScan scan;

    /** The structure with the given header, over points whose ranks by slot are in the columns. */
    public SolidIndex(Memory memory, long header, RankColumn[] ranks) throws IOException {
        this(memory, header, ranks, Costs.WALK);
    }

    /** Takes the time to check one point by its slot, which weighs the ways for a thin axis against the grid. */
    SolidIndex(Memory memory, long header, RankColumn[] ranks, float walkNanos) throws IOException {
        this.ranks = ranks.clone();
        this.size = ranks[0].limit();
        this.walkNanos = walkNanos;
        this.tree = RangeTree.read(memory, memory.field(header, TREE), this.ranks);
        this.scan = new RankScan(ranks);
        this.orders = new PackedArray[ranks.length];
        for (int axis = 0; axis < ranks.length; axis++) {
            long handle = memory.field(header, FIXED_FIELDS + axis);
            orders[axis] = handle < 0 ? null : PackedArray.of(handle);
        }
    }

    /** Writes the structure of 1 to 2^24 points, given each slot's rank on each axis, and returns the header. */
    public static long write(Output out, SolidShape shape, int[][] ranks) throws IOException {
        long[] header = new long[FIXED_FIELDS + ranks.length];
        boolean sorted = Arrays.stream(ranks).anyMatch(axis -> RankColumn.isIdentity(axis, axis.length));
        int ordered = sorted ? 0 : shape.orderedAxes();
        int z = ranks.length - 1;
        for (int axis = 0; axis < z; axis++) {
            header[FIXED_FIELDS + axis] = (ordered >>> axis & 1) == 0 ? -1 : writeOrder(out, ranks[axis]);
        }
        GridPoints points = GridPoints.ofRanks(ranks);
        header[FIXED_FIELDS + z] =
                (ordered >>> z & 1) == 0 ? -1 : PackedArray.write(out, points.slots(), points.size());
        GridWriter grids = new GridWriter(out, shape.maxDoubts());
        header[TREE] = RangeTree.write(out, points, shape, grids);
        header[UNUSED] = -1;
        return out.header(header);
    }

    private static long writeOrder(Output out, int[] ranks) throws IOException {
        int[] slots = new int[ranks.length];
        for (int slot = 0; slot < ranks.length; slot++) {
            slots[ranks[slot]] = slot;
        }
        return PackedArray.write(out, slots, slots.length);
    }

    @Override
    public void search(Memory memory, RankBox box, Hits hits) throws IOException {
        int axis = box.narrowestAxis();
        int others = box.boundedAxes(size) & ~(1 << axis);
        PackedArray order = orders[axis];
        if (others == 0 && (order != null || !hits.wouldKeep(box.width(axis)))) {
            if (hits.announce(box.width(axis)) && order != null) {
                hits.putSlice(memory, order, box.from(axis), box.to(axis));
            }
            return;
        }
        if (others == 0 && ranks[axis].isIdentity()) {
            scan.search(memory, box, hits);
            return;
        }
        float walking = walkCost(box);
        float scanning = scanCost(memory, box);
        if (tree.cost(memory, box) <= Math.min(walking, scanning)) {
            if (memory.mayBeCold()) {
                tree.search(new Gatherer.Ahead(memory), box);
            }
            Gatherer.All all = new Gatherer.All(memory, hits);
            tree.search(all, box);
            all.finish();
        } else if (order != null && walking < scanning) {
            walk(memory, box, order, axis, others, hits);
        } else {
            scan.search(memory, box, hits);
        }
    }

    @Override
    public boolean hasOrder(int axis) {
        return orders[axis] != null || ranks[axis].isIdentity();
    }

    private float walkCost(RankBox box) {
        int axis = box.narrowestAxis();
        return orders[axis] == null ? Float.POSITIVE_INFINITY : box.width(axis) * walkNanos;
    }

    private float scanCost(Memory memory, RankBox box) {
        return (Costs.WALK + scan.cost(memory, box)) * (walkNanos / Costs.WALK);
    }

    /** Checks each point in the box's range on one axis against the others. */
    private void walk(Memory memory, RankBox box, PackedArray order, int axis, int others, Hits hits)
            throws IOException {
        if (memory.mayBeCold()) {
            prefetchWalk(memory, box, order, axis, others);
        }
        Loads loads = new Loads();
        RankColumn first = ranks[Integer.numberOfTrailingZeros(others)];
        int[] slots = new int[WALKED];
        for (int rank = box.from(axis); rank < box.to(axis) && !hits.isDone(); rank += WALKED) {
            int count = Math.min(WALKED, box.to(axis) - rank);
            order.copy(memory, rank, count, 0, slots, 0);
            for (int i = 0; i < count; i++) {
                first.load(loads, memory, slots[i]);
            }
            loads.run();
            for (int i = 0; i < count && !hits.isDone(); i++) {
                if (box.holds(memory, ranks, others, slots[i])) {
                    hits.add(slots[i]);
                }
            }
        }
    }

    private void prefetchWalk(Memory memory, RankBox box, PackedArray order, int axis, int others) throws IOException {
        int end = Math.min(box.to(axis), box.from(axis) + Gatherer.Ahead.MAX_RUNS);
        for (int rank = box.from(axis); rank < end; rank++) {
            int slot = order.get(memory, rank);
            for (int rest = others; rest != 0; rest &= rest - 1) {
                ranks[Integer.numberOfTrailingZeros(rest)].prefetch(memory, slot, slot + 1);
            }
        }
    }

    @Override
    public float cost(Memory memory, RankBox box) throws IOException {
        return Integer.bitCount(box.boundedAxes(size)) <= 1
                ? 0
                : Math.min(Math.min(walkCost(box), scanCost(memory, box)), tree.cost(memory, box));
    }

    @Override
    public void best(Memory memory, RankBox box, BestRanks best) throws IOException {
        int z = ranks.length - 1;
        if (best.axis() == z
                && (box.boundedAxes(size) & ~(1 << z)) != 0
                && tree.cost(memory, box) <= Math.min(walkCost(box), scanCost(memory, box))) {
            if (!best.takeAllIfFew(memory, this, box, ranks[z])) {
                tree.search(new Gatherer.Best(memory, best), box);
            }
        } else {
            best.searchWindows(memory, this, box, ranks[best.axis()], true);
        }
    }
}
