package dev.rangebox.batch;

import java.util.Arrays;

/**
 * Offline orthogonal range reporting in a range tree of fan-out b: Lemma 4.2.
 *
 * <p>For n points, m boxes and k pairs in d dimensions it takes O(n log_b^(d-1) n + b^(d-1) m log_b^(d-1) n + k) time.
 * The tree is never stored: points and boxes go down it together, both sorted by the last axis, so that the 1-d problems
 * are merges. A node is a range of ranks that share their leading digits in base b.
 */
final class WideRangeTree {
    /** Receives a point and a box that holds it. */
    @FunctionalInterface
    interface Hits {
        void accept(int point, int box);
    }

    private final Run run;
    private final int[][] coordinates;
    private final int[][] lows;
    private final int[][] highs;
    private final int digitBits;
    private final int[] rootShifts;
    private final Hits hits;

    /**
     * Points and half-open boxes, each axis by axis, with no coordinate negative.
     *
     * @param digitBits lg b
     */
    WideRangeTree(Run run, int[][] coordinates, int[][] lows, int[][] highs, int digitBits, Hits hits) {
        this.run = run;
        this.coordinates = coordinates;
        this.lows = lows;
        this.highs = highs;
        this.digitBits = digitBits;
        this.rootShifts = Arrays.stream(coordinates)
                .mapToInt(axis -> Math.max(0, Sorter.bits(Math.max(0, Rows.max(axis, 0, axis.length))) - digitBits))
                .toArray();
        this.hits = hits;
    }

    /** Reports the points of a range against all of the boxes. */
    void report(int from, int to) {
        int last = coordinates.length - 1;
        int[] points = sorted(coordinates[last], from, to);
        int[] boxes = sorted(lows[last], 0, lows[last].length);
        visit(0, 0, rootShifts[0], new Slice(points, 0, points.length), new Slice(boxes, 0, boxes.length));
    }

    private int[] sorted(int[] keys, int from, int to) {
        long[] entries = run.sorter.byRank(keys, from, to);
        int[] order = new int[to - from];
        Arrays.setAll(order, i -> Sorter.index(entries[i]));
        return order;
    }

    private static final class Slice {
        final int[] items;
        final int from;
        final int to;

        Slice(int[] items, int from, int to) {
            this.items = items;
            this.from = from;
            this.to = to;
        }

        int size() {
            return to - from;
        }
    }

    /** Takes the node that starts at {@code base} on this axis, whose children are 2^shift ranks wide. */
    private void visit(int axis, int base, int shift, Slice points, Slice boxes) {
        if (boxes.size() == 0) {
            return;
        }
        if (axis == coordinates.length - 1 || points.size() <= run.tuning.direct()) {
            merge(axis, points, boxes);
            return;
        }
        int[] ends = new int[(1 << digitBits) + 1];
        int[] dealt = deal(coordinates[axis], base, shift, points, ends);
        int[] spanning = new int[boxes.size()];
        int[] partial = new int[boxes.size()];
        for (int child = 0, start = 0; start < dealt.length; start = ends[child++]) {
            if (ends[child] == start) {
                continue;
            }
            int low = base + (child << shift);
            int high = low + (1 << shift);
            int spans = 0;
            int partials = 0;
            for (int i = boxes.from; i < boxes.to; i++) {
                int box = boxes.items[i];
                if (lows[axis][box] <= low && highs[axis][box] >= high) {
                    spanning[spans++] = box;
                } else if (lows[axis][box] < high && highs[axis][box] > low) {
                    partial[partials++] = box;
                }
            }
            run.step(boxes.size());
            Slice slab = new Slice(dealt, start, ends[child]);
            visit(axis + 1, 0, rootShifts[axis + 1], slab, new Slice(spanning, 0, spans));
            visit(axis, low, Math.max(0, shift - digitBits), slab, new Slice(partial, 0, partials));
        }
    }

    /** Deals the points to the children, keeping their order, and leaves in {@code ends} where each child's end. */
    private int[] deal(int[] keys, int base, int shift, Slice points, int[] ends) {
        for (int i = points.from; i < points.to; i++) {
            ends[((keys[points.items[i]] - base) >>> shift) + 1]++;
        }
        Sorter.accumulate(ends);
        int[] dealt = new int[points.size()];
        for (int i = points.from; i < points.to; i++) {
            dealt[ends[(keys[points.items[i]] - base) >>> shift]++] = points.items[i];
        }
        run.step(points.size());
        return dealt;
    }

    /** The 1-d problem. A node with only a handful of points ends here early, and checks its other axes directly. */
    private void merge(int axis, Slice points, Slice boxes) {
        int last = coordinates.length - 1;
        int[] keys = coordinates[last];
        int first = points.from;
        for (int i = boxes.from; i < boxes.to; i++) {
            int box = boxes.items[i];
            while (first < points.to && keys[points.items[first]] < lows[last][box]) {
                first++;
            }
            int at = first;
            for (; at < points.to && keys[points.items[at]] < highs[last][box]; at++) {
                if (holds(box, points.items[at], axis, last)) {
                    hits.accept(points.items[at], box);
                }
            }
            run.step(1L + at - first);
        }
        run.step(first - points.from);
    }

    private boolean holds(int box, int point, int fromAxis, int toAxis) {
        for (int axis = fromAxis; axis < toAxis; axis++) {
            if (coordinates[axis][point] < lows[axis][box] || coordinates[axis][point] >= highs[axis][box]) {
                return false;
            }
        }
        return true;
    }
}
