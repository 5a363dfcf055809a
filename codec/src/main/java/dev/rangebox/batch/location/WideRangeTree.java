package dev.rangebox.batch.location;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Offline orthogonal range reporting in a range tree of fan-out b: Lemma 4.2.
 *
 * <p>For n points, m boxes and k pairs in d dimensions it takes O(n log_b^(d-1) n + b^(d-1) m log_b^(d-1) n + k) time.
 * The tree is never stored: points and boxes go down it together, both sorted by the last axis, so that the 1-d problems
 * are merges. A node is a range of ranks that share their leading digits in base b.
 */
public final class WideRangeTree {
    /** Receives a point and a box that holds it. */
    @FunctionalInterface
    public interface Containment {
        void accept(int point, int box);
    }

    private final CallContext context;
    private final int[][] coordinates;
    private final int[][] lows;
    private final int[][] highs;
    private final int digitBits;
    private final int[] rootShifts;
    private final Containment hits;

    /** The ints of one point: its coordinates, and then its number. They move with it, so that every scan is in order. */
    private final int stride;

    /** For each axis, the points of the tree that is being walked on it. A node has one range in all of them. */
    private final int[][] points;

    /**
     * Takes points and half-open boxes, each axis by axis, with no coordinate negative.
     *
     * @param digitBits lg b
     */
    public WideRangeTree(
            CallContext context, int[][] coordinates, int[][] lows, int[][] highs, int digitBits, Containment hits) {
        this.context = context;
        this.coordinates = coordinates;
        this.lows = lows;
        this.highs = highs;
        this.digitBits = digitBits;
        this.rootShifts = Arrays.stream(coordinates)
                .mapToInt(axis ->
                        Math.max(0, RadixSort.bits(Arrays.stream(axis).max().orElse(0)) - digitBits))
                .toArray();
        this.hits = hits;
        this.stride = coordinates.length + 1;
        this.points = new int[coordinates.length][];
    }

    /** Reports the points of a range against all of the boxes. */
    public void report(int from, int to) {
        int last = coordinates.length - 1;
        Arrays.setAll(points, axis -> new int[(to - from) * stride]);
        long[] sorted = context.sorter.byRank(coordinates[last], from, to);
        for (int i = 0; i < to - from; i++) {
            int point = RadixSort.index(sorted[i]);
            for (int axis = 0; axis <= last; axis++) {
                points[0][i * stride + axis] = coordinates[axis][point];
            }
            points[0][i * stride + last + 1] = point;
        }
        int[] boxes = new int[lows[last].length];
        long[] sortedBoxes = context.sorter.byRank(lows[last], 0, boxes.length);
        Arrays.setAll(boxes, i -> RadixSort.index(sortedBoxes[i]));
        visit(0, 0, rootShifts[0], 0, to - from, boxes, boxes.length);
    }

    /** Takes the node that starts at {@code base} on this axis, whose children are 2^shift ranks wide. */
    private void visit(int axis, int base, int shift, int from, int to, int[] boxes, int count) {
        if (count == 0) {
            return;
        }
        if (axis == coordinates.length - 1 || to - from <= context.tuning.direct()) {
            merge(axis, from, to, boxes, count);
            return;
        }
        int[] ends = deal(axis, base, shift, from, to);
        int[] spanning = new int[count];
        int[] partial = new int[count];
        for (int child = 0, start = from; start < to; start = ends[child++]) {
            if (ends[child] == start) {
                continue;
            }
            int low = base + (child << shift);
            int high = low + (1 << shift);
            int spans = 0;
            int partials = 0;
            for (int i = 0; i < count; i++) {
                int box = boxes[i];
                int spansChild = ~((low - lows[axis][box]) | (highs[axis][box] - high)) >>> 31;
                int meetsChild = ((lows[axis][box] - high) & (low - highs[axis][box])) >>> 31;
                spanning[spans] = box;
                partial[partials] = box;
                spans += spansChild;
                partials += meetsChild - spansChild;
            }
            context.step(count);
            visit(axis + 1, 0, rootShifts[axis + 1], start, ends[child], spanning, spans);
            visit(axis, low, Math.max(0, shift - digitBits), start, ends[child], partial, partials);
        }
    }

    /** Deals the points to the children, in order, for this axis and for the next. Returns where each child's end. */
    private int[] deal(int axis, int base, int shift, int from, int to) {
        int[] source = points[axis];
        int[] target = points[axis + 1];
        int[] ends = new int[(1 << digitBits) + 1];
        ends[0] = from;
        for (int i = from; i < to; i++) {
            ends[((source[i * stride + axis] - base) >>> shift) + 1]++;
        }
        RadixSort.accumulate(ends);
        for (int at = from * stride; at < to * stride; at += stride) {
            System.arraycopy(source, at, target, ends[(source[at + axis] - base) >>> shift]++ * stride, stride);
        }
        System.arraycopy(target, from * stride, source, from * stride, (to - from) * stride);
        context.step(to - from);
        return ends;
    }

    /** The 1-d problem. A node with only a handful of points ends here early, and checks its other axes directly. */
    private void merge(int axis, int from, int to, int[] boxes, int count) {
        int last = coordinates.length - 1;
        int[] list = points[axis];
        int first = from;
        for (int i = 0; i < count; i++) {
            int box = boxes[i];
            while (first < to && list[first * stride + last] < lows[last][box]) {
                first++;
            }
            int at = first;
            for (; at < to && list[at * stride + last] < highs[last][box]; at++) {
                if (holds(box, list, at * stride, axis)) {
                    hits.accept(list[at * stride + last + 1], box);
                }
            }
            context.step(1L + at - first);
        }
        context.step(first - from);
    }

    private boolean holds(int box, int[] list, int at, int fromAxis) {
        for (int axis = fromAxis; axis < coordinates.length - 1; axis++) {
            if (list[at + axis] < lows[axis][box] || list[at + axis] >= highs[axis][box]) {
                return false;
            }
        }
        return true;
    }
}
