package dev.rangebox.testing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/** Kinds of points, ordinary and hostile. */
public enum Input {
    UNIFORM,
    TIES,
    EXTREMES,
    SORTED,
    DIAGONAL,
    /** Every point has the same sum, so none dominates another. */
    PLANE,
    /** The first two axes fall against each other, and the rest are random. */
    WALL,
    CLUSTERED;

    private static final long[] EDGES = {
        Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, 1, Long.MAX_VALUE - 1, Long.MAX_VALUE
    };

    /** The keys of the point at an index. */
    public long[] point(Random random, int axes, int index) {
        long[] keys = new long[axes];
        long shared = random.nextInt(1 << 30);
        long sum = 0;
        for (int axis = 0; axis < axes; axis++) {
            long any = random.nextInt(1 << 30);
            keys[axis] = switch (this) {
                case UNIFORM -> any;
                case TIES -> any % (2 + 3 * axis);
                case EXTREMES -> random.nextBoolean() ? EDGES[random.nextInt(EDGES.length)] : random.nextLong();
                case SORTED -> axis % 2 == 0 ? index : any;
                case DIAGONAL -> shared;
                case PLANE -> axis == axes - 1 ? -sum : any;
                case WALL -> axis > 1 ? any : axis == 0 ? shared : -shared;
                case CLUSTERED -> (shared % 7 * (axis + 3) % 7 << 20) + any % 1000;
            };
            sum += keys[axis];
        }
        return keys;
    }

    /** For each axis, the rank of each of {@code size} points. */
    public int[][] ranks(Random random, int axes, int size) {
        long[][] points = new long[size][];
        Arrays.setAll(points, index -> point(random, axes, index));
        int[][] ranks = new int[axes][size];
        for (int axis = 0; axis < axes; axis++) {
            int by = axis;
            Integer[] order = IntStream.range(0, size).boxed().toArray(Integer[]::new);
            long[] keys = Arrays.stream(points).mapToLong(point -> point[by]).toArray();
            Arrays.sort(order, Comparator.comparingLong(index -> keys[index]));
            for (int rank = 0; rank < size; rank++) {
                ranks[axis][order[rank]] = rank;
            }
        }
        return ranks;
    }
}
