package dev.rangebox.segment;

import dev.rangebox.rank.Costs;
import dev.rangebox.rank.RankBox;
import dev.rangebox.sort.RadixSort;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Arrays;

/**
 * Counts the points of a box among a few of a block's points, on the heap. It is not from the paper.
 *
 * <p>Each axis is cut into slabs of equally many points, and a table holds the number of points below every crossing.
 * A box is moved to the nearest lines one axis after the other. The points that each move passes are a run of that
 * axis's order, and are compared in vector instructions; the table counts the box that is left.
 *
 * <p>With n points on d axes, a count takes O(lg n) probes and compares at most d n^(1 - 1/d) points, half of that on
 * average. It holds at most 4 d² + d + 4 bytes a point. Few points, and more than {@value #MAX_TABLE_AXES} axes, have only the
 * order of the first axis, whose range is compared whole.
 */
final class PointCounter {
    private static final int MAX_TABLE_AXES = 4;
    private static final int MIN_TABLE_POINTS = 256;

    /** A search for a rank starts among about 2 to this power of them. */
    private static final int BUCKET_BITS = 4;

    private static final int CHUNK = 1024;
    private static final int ARRAY_OVERHEAD = 32;

    private final int axes;
    private final int size;

    /** For each axis that has an order, the ranks of the points in that order on every axis. */
    private final int[][][] orders;

    /** For each order, where it enters each bucket of ranks. */
    private final int[][] buckets;

    private final int bucketShift;
    private final int slabPoints;
    private final int lines;
    private final int[] below;

    /** Takes one or more points, as their distinct ranks on each axis, which are all less than {@code limit}. */
    PointCounter(int[][] ranks, int limit) throws IOException {
        axes = ranks.length;
        size = ranks[0].length;
        orders = new int[orderCount(axes, size)][axes][size];
        buckets = new int[orders.length][];
        bucketShift = PackedArray.bitsFor(limit / size) + BUCKET_BITS - 1;
        slabPoints = slabPoints(axes, size);
        lines = Math.ceilDiv(size, slabPoints) + 1;
        below = new int[orders.length == 1 ? 0 : Math.powExact(lines, axes)];
        int[] crossing = new int[orders.length == 1 ? 0 : size];
        for (int by = 0; by < orders.length; by++) {
            int[] order = order(ranks[by]);
            for (int axis = 0; axis < axes; axis++) {
                int[] source = ranks[axis];
                Arrays.setAll(orders[by][axis], i -> source[order[i]]);
            }
            buckets[by] = buckets(orders[by][by], limit);
            for (int i = 0; i < crossing.length; i++) {
                crossing[order[i]] = crossing[order[i]] * lines + i / slabPoints + 1;
            }
        }
        for (int index : crossing) {
            below[index]++;
        }
        for (int step = 1; step < below.length; step *= lines) {
            addUp(step);
        }
    }

    private static int orderCount(int axes, int size) {
        return axes <= MAX_TABLE_AXES && size >= MIN_TABLE_POINTS ? axes : 1;
    }

    /** The table then has at most about one entry for each point. */
    private static int slabPoints(int axes, int size) {
        return Math.ceilDiv(size, Math.max(1, (int) Math.pow(size, 1.0 / axes) - 1));
    }

    private static int[] order(int[] ranks) throws IOException {
        long[] keys = new long[ranks.length];
        int[] order = new int[ranks.length];
        for (int i = 0; i < ranks.length; i++) {
            keys[i] = ranks[i];
            order[i] = i;
        }
        RadixSort.sortWithValues(keys, order, order.length, () -> {});
        return order;
    }

    private int[] buckets(int[] sorted, int limit) {
        int[] starts = new int[(limit >>> bucketShift) + 2];
        for (int rank : sorted) {
            starts[(rank >>> bucketShift) + 1]++;
        }
        for (int i = 1; i < starts.length; i++) {
            starts[i] += starts[i - 1];
        }
        return starts;
    }

    /** Turns counts into running sums along the axis whose lines are {@code step} entries apart. */
    private void addUp(int step) {
        for (int start = 0; start < below.length; start += step * lines) {
            for (int i = start + step; i < start + step * lines; i++) {
                below[i] += below[i - step];
            }
        }
    }

    /** At least the heap that so many points hold. */
    static long bytes(int axes, int size) {
        int orders = orderCount(axes, size);
        long integers = (long) size * orders * axes + (orders == 1 ? 0 : size) + orders * (size / 4L);
        return Integer.BYTES * integers + ARRAY_OVERHEAD * (4L + orders * (axes + 2L));
    }

    /** A rough time to count a box among so many points, in nanoseconds. */
    static double cost(int axes, int size) {
        double compared = orderCount(axes, size) == 1 ? size / 4.0 : axes * slabPoints(axes, size) / 2.0;
        return axes * Costs.DELETED_AXIS + compared * (axes - 1) * Costs.POINT;
    }

    /** The number of points in a box. */
    int count(RankBox box) {
        int[] from = new int[axes];
        int[] to = new int[axes];
        int[] first = new int[orders.length];
        int[] end = new int[orders.length];
        int narrowest = 0;
        for (int axis = 0; axis < axes; axis++) {
            from[axis] = box.from(axis);
            to[axis] = box.to(axis);
        }
        int count = load(from) + load(to);
        for (int by = 0; by < orders.length; by++) {
            first[by] = position(by, from[by]);
            end[by] = position(by, to[by]);
            narrowest = end[by] - first[by] < end[narrowest] - first[narrowest] ? by : narrowest;
        }
        if (orders.length == 1 || end[narrowest] - first[narrowest] <= axes * slabPoints / 2) {
            return count + compare(narrowest, first[narrowest], end[narrowest], from, to);
        }
        for (int by = 0; by < axes; by++) {
            int firstLine = nearestLine(first[by]);
            int endLine = nearestLine(end[by]);
            count += compare(by, first[by], positionOf(firstLine), from, to)
                    + compare(by, positionOf(endLine), end[by], from, to);
            from[by] = rankAt(by, firstLine);
            to[by] = rankAt(by, endLine);
            first[by] = firstLine;
            end[by] = endLine;
        }
        return count + between(first, end, 0, 0);
    }

    /**
     * Reads the ranks around a corner of a box in each order, so that their cache misses overlap. It returns zero, since
     * no rank is negative; a caller that adds it keeps the compiler from dropping the reads.
     */
    private int load(int[] corner) {
        int ranks = 0;
        for (int by = 0; by < orders.length; by++) {
            int near = Math.min(size - 1, buckets[by][corner[by] >>> bucketShift]);
            for (int[] axis : orders[by]) {
                ranks |= axis[near];
            }
        }
        return ranks >>> 31;
    }

    /** How many points have a lesser rank on an axis. */
    private int position(int by, int rank) {
        int[] sorted = orders[by][by];
        int from = buckets[by][rank >>> bucketShift];
        int length = buckets[by][(rank >>> bucketShift) + 1] - from;
        for (; length > 1; length -= length >>> 1) {
            from += (length >>> 1) & ((sorted[from + (length >>> 1) - 1] - rank) >> 31);
        }
        return length == 1 && sorted[from] < rank ? from + 1 : from;
    }

    private int nearestLine(int position) {
        return position == size ? lines - 1 : (position + slabPoints / 2) / slabPoints;
    }

    private int positionOf(int line) {
        return Math.min(size, line * slabPoints);
    }

    private int rankAt(int by, int line) {
        return line == lines - 1 ? Integer.MAX_VALUE : orders[by][by][line * slabPoints];
    }

    /** The points between two lines of each axis from {@code axis} on, by inclusion and exclusion. */
    private int between(int[] first, int[] end, int axis, int index) {
        return axis == axes
                ? below[index]
                : between(first, end, axis + 1, index * lines + end[axis])
                        - between(first, end, axis + 1, index * lines + first[axis]);
    }

    /** Counts the points of a run of one order that are in range on the other axes; negated if it runs backwards. */
    private int compare(int by, int start, int end, int[] from, int[] to) {
        if (start > end) {
            return -compare(by, end, start, from, to);
        }
        int[][] ranks = orders[by];
        int a = (by + 1) % axes;
        int b = (by + 2) % axes;
        int outside = switch (axes) {
            case 2 -> outside(ranks[a], from[a], to[a] - 1, start, end);
            case 3 -> outside(ranks[a], from[a], to[a] - 1, ranks[b], from[b], to[b] - 1, start, end);
            default -> outside(by, start, end, from, to);
        };
        return end - start - outside;
    }

    // The compiler turns each loop below into vector instructions. A rank outside its range sets the sign bit.

    private static int outside(int[] ranks, int min, int max, int start, int end) {
        int count = 0;
        for (int i = start; i < end; i++) {
            count += ((ranks[i] - min) | (max - ranks[i])) >>> 31;
        }
        return count;
    }

    private static int outside(int[] xs, int minX, int maxX, int[] ys, int minY, int maxY, int start, int end) {
        int count = 0;
        for (int i = start; i < end; i++) {
            count += ((xs[i] - minX) | (maxX - xs[i]) | (ys[i] - minY) | (maxY - ys[i])) >>> 31;
        }
        return count;
    }

    private int outside(int by, int start, int end, int[] from, int[] to) {
        int[] signs = new int[Math.min(CHUNK, end - start)];
        int[] ranks = new int[signs.length];
        int count = 0;
        for (int at = start; at < end; at += CHUNK) {
            int length = Math.min(CHUNK, end - at);
            Arrays.fill(signs, 0);
            for (int axis = 0; axis < axes; axis++) {
                if (axis != by) {
                    System.arraycopy(orders[by][axis], at, ranks, 0, length);
                    markOutside(ranks, from[axis], to[axis] - 1, signs, length);
                }
            }
            count += outside(signs, 0, Integer.MAX_VALUE, 0, length);
        }
        return count;
    }

    private static void markOutside(int[] ranks, int min, int max, int[] signs, int length) {
        for (int i = 0; i < length; i++) {
            signs[i] |= (ranks[i] - min) | (max - ranks[i]);
        }
    }
}
