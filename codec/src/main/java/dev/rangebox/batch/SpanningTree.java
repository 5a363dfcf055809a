package dev.rangebox.batch;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An L-infinity minimum spanning tree. Its edges come longest first, then by their left row, then by their right row.
 * The left row of an edge is the lower one.
 */
public final class SpanningTree {
    private final long[] lefts;
    private final long[] rights;
    private final double[] floors;
    private final long[] excesses;
    private final boolean[] integers;
    private final int[] order;
    private final boolean allInteger;

    private SpanningTree(Run run, Points points, long[] lefts, long[] rights) {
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
            run.step(1);
        }
        Points keys = Points.of(
                size,
                Column.ofDoubles(floors).reversed(),
                Column.ofLongs(excesses).reversed(),
                Column.ofLongs(lefts),
                Column.ofLongs(rights));
        long[] sorted = run.sorter.byKeys(keys, 0, keys.dimensions() - 1, order, 0, size);
        Arrays.setAll(order, i -> Sorter.index(sorted[i]));
    }

    /** Hangs equal points on the lowest of their rows, and leaves the distinct ones to {@link Boruvka}. */
    static SpanningTree of(Run run, Points points) {
        int size = points.size();
        long[] lefts = new long[Math.max(0, size - 1)];
        long[] rights = new long[lefts.length];
        int[] rows = IntStream.range(0, size).toArray();
        long[] sorted = run.sorter.byKeys(points, 0, points.dimensions() - 1, rows, 0, size);
        int distinct = 0;
        for (int i = 0; i < size; i++) {
            if (Sorter.tied(sorted[i])) {
                lefts[i - distinct] = rows[distinct - 1];
                rights[i - distinct] = Sorter.index(sorted[i]);
            } else {
                rows[distinct++] = Sorter.index(sorted[i]);
            }
        }
        if (distinct > 1) {
            new Boruvka(run, points, Arrays.copyOf(rows, distinct)).connect(lefts, rights, size - distinct);
        }
        return new SpanningTree(run, points, lefts, rights);
    }

    /** The number of edges: one fewer than the points, or none. */
    public int size() {
        return order.length;
    }

    /** The edge at this place in the order, where 0 is the longest. */
    public Edge edge(int index) {
        int at = order[index];
        return new Edge((int) lefts[at], (int) rights[at], distance(at).toNumber());
    }

    /**
     * The sum of the distances. If every column holds integers it is exact: a {@link Long}, or a {@link BigInteger} past
     * {@link Long#MAX_VALUE}. Otherwise it is a {@link Double}, summed with compensation.
     */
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
