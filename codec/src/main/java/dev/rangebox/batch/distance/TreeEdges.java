package dev.rangebox.batch.distance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.sort.RadixSort;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The edges of an L-infinity minimum spanning tree: longest first, then by their lower row, then by the higher. */
public final class TreeEdges {
    private final long[] lefts;
    private final long[] rights;
    private final double[] floors;
    private final long[] excesses;
    private final boolean[] integers;
    private final int[] order;
    private final boolean allInteger;

    private TreeEdges(CallContext context, PointSet points, long[] lefts, long[] rights) {
        int size = lefts.length;
        this.lefts = lefts;
        this.rights = rights;
        this.floors = new double[size];
        this.excesses = new long[size];
        this.integers = new boolean[size];
        this.order = new int[size];
        this.allInteger = IntStream.range(0, points.dimensions())
                .allMatch(axis -> points.column(axis).isInteger());
        for (int i = 0; i < size; i++) {
            Distance distance = Distance.between(points, (int) lefts[i], (int) rights[i]);
            floors[i] = distance.floor();
            excesses[i] = distance.excess();
            integers[i] = distance.integer();
            order[i] = i;
            context.step(1);
        }
        PointSet keys = PointSet.of(
                size,
                KeyColumn.ofDoubles(floors).reversed(),
                KeyColumn.ofLongs(excesses).reversed(),
                KeyColumn.ofLongs(lefts),
                KeyColumn.ofLongs(rights));
        long[] sorted = context.sorter.byKeys(keys.columns(), 0, keys.dimensions() - 1, order, 0, size);
        Arrays.setAll(order, i -> RadixSort.index(sorted[i]));
    }

    /** Hangs equal points on the lowest of their rows, and leaves the distinct ones to {@link Boruvka}. */
    public static TreeEdges of(CallContext context, PointSet points) {
        int size = points.size();
        long[] lefts = new long[Math.max(0, size - 1)];
        long[] rights = new long[lefts.length];
        int[] rows = IntStream.range(0, size).toArray();
        long[] sorted = context.sorter.byKeys(points.columns(), 0, points.dimensions() - 1, rows, 0, size);
        int distinct = 0;
        for (int i = 0; i < size; i++) {
            if (RadixSort.tied(sorted[i])) {
                lefts[i - distinct] = rows[distinct - 1];
                rights[i - distinct] = RadixSort.index(sorted[i]);
            } else {
                rows[distinct++] = RadixSort.index(sorted[i]);
            }
        }
        if (distinct > 1) {
            new Boruvka(context, points, Arrays.copyOf(rows, distinct)).connect(lefts, rights, size - distinct);
        }
        return new TreeEdges(context, points, lefts, rights);
    }

    public int size() {
        return order.length;
    }

    /** The edge at this place in the order, where 0 is the longest. */
    public RowPair edge(int index) {
        int at = order[index];
        return new RowPair((int) lefts[at], (int) rights[at], distance(at).toNumber());
    }

    /** Exact if every column holds integers, and otherwise summed with compensation. */
    public Number weight() {
        if (!allInteger) {
            return Arrays.stream(order)
                    .mapToDouble(at -> floors[at] + (double) excesses[at])
                    .sum();
        }
        long highHalves = 0;
        long lowHalves = 0;
        for (int at = 0; at < order.length; at++) {
            long distance = distance(at).unsigned();
            highHalves += distance >>> Integer.SIZE;
            lowHalves += distance & 0xFFFF_FFFFL;
        }
        return Distance.narrow(
                BigInteger.valueOf(highHalves).shiftLeft(Integer.SIZE).add(BigInteger.valueOf(lowHalves)));
    }

    private Distance distance(int at) {
        return new Distance(floors[at], (int) excesses[at], integers[at]);
    }
}
