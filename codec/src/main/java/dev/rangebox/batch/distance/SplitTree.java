package dev.rangebox.batch.distance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.sort.RadixSort;

/**
 * The fair split tree of Callahan and Kosaraju over distinct points: each box is halved on its widest axis.
 *
 * <p>Its pairs of nodes give a well-separated pair decomposition. Two departures bound its memory and its depth: a leaf
 * holds a few points, and never fewer than a quarter of the most; and below a depth that only doubles of very different
 * magnitudes reach, the range of keys is halved in place of the range of values.
 *
 * <p>Lengths here are the bits of {@link Distance#floor}, which order as longs. Points are known by their position in
 * the tree's order. Nodes are numbered in preorder, so the left child of a node is the next node.
 */
final class SplitTree {
    private static final int FAIR_DEPTH = 128;

    /** The row at each position. */
    final int[] rows;

    private final CallContext context;
    private final PointSet points;
    private final int dimensions;
    private final int leastLeaf;

    /** The columns that hold integers too far apart for doubles, one bit each. They keep their keys. */
    private final int wide;

    private final long[] coordinates;

    /** For each node, its low corner and then its high corner. */
    private final long[] boxes;

    private final int[] starts;
    private final int[] ends;
    private final int[] rights;
    private final long[] diameters;
    private int nodes;

    /** Takes over {@code rows}, which must not be empty, and reorders it. */
    SplitTree(CallContext context, PointSet points, int[] rows) {
        this.context = context;
        this.points = points;
        this.rows = rows;
        this.dimensions = points.dimensions();
        this.leastLeaf = Math.max(1, context.tuning.leaf() / 4);
        this.coordinates = new long[Math.multiplyExact(rows.length, dimensions)];
        int wideAxes = 0;
        for (int axis = 0; axis < dimensions; axis++) {
            wideAxes |= load(axis) ? 1 << axis : 0;
        }
        this.wide = wideAxes;
        int capacity = 2 * (rows.length / leastLeaf) + 1;
        this.boxes = new long[Math.multiplyExact(capacity, 2 * dimensions)];
        this.starts = new int[capacity];
        this.ends = new int[capacity];
        this.rights = new int[capacity];
        this.diameters = new long[capacity];
        build(0, rows.length, 0);
    }

    /** Copies one column, as the bits of doubles if that loses nothing. Returns whether it is wide. */
    private boolean load(int axis) {
        KeyColumn column = points.column(axis);
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int row : rows) {
            min = Math.min(min, column.key(row));
            max = Math.max(max, column.key(row));
        }
        boolean isWide = column.isInteger() && RadixSort.bits(max - min) > Double.PRECISION;
        for (int i = 0; i < rows.length; i++) {
            long key = column.key(rows[i]);
            double value = column.isInteger() ? (double) (key - min) : KeyColumn.toDouble(key);
            coordinates[i * dimensions + axis] = isWide ? key : Double.doubleToRawLongBits(value + 0.0);
        }
        context.step(rows.length);
        return isWide;
    }

    int nodes() {
        return nodes;
    }

    int start(int node) {
        return starts[node];
    }

    int end(int node) {
        return ends[node];
    }

    boolean isLeaf(int node) {
        return rights[node] == 0;
    }

    int right(int node) {
        return rights[node];
    }

    long diameter(int node) {
        return diameters[node];
    }

    /** Whether equal lengths are equal distances. */
    boolean isExact() {
        return wide == 0;
    }

    long betweenPoints(int a, int b) {
        long length = 0;
        for (int axis = 0, i = a * dimensions, j = b * dimensions; axis < dimensions; axis++, i++, j++) {
            long first = coordinates[i];
            long second = coordinates[j];
            length = max(
                    length,
                    wide == 0 ? difference(first, second) & Long.MAX_VALUE : apart(axis, first, first, second, second));
        }
        return length;
    }

    /** Without a branch, which would be mispredicted. Neither may be negative. */
    private static long max(long a, long b) {
        long lead = a - b;
        return a - (lead & lead >> 63);
    }

    private static long difference(long a, long b) {
        return Double.doubleToRawLongBits(Double.longBitsToDouble(a) - Double.longBitsToDouble(b));
    }

    long pointToNode(int point, int node) {
        long length = 0;
        for (int axis = 0, low = 2 * node * dimensions; axis < dimensions; axis++, low++) {
            long at = coordinates[point * dimensions + axis];
            length = max(length, apart(axis, at, at, boxes[low], boxes[low + dimensions]));
        }
        return length;
    }

    long betweenNodes(int a, int b) {
        long length = 0;
        for (int axis = 0, i = 2 * a * dimensions, j = 2 * b * dimensions; axis < dimensions; axis++, i++, j++) {
            length = max(length, apart(axis, boxes[i], boxes[i + dimensions], boxes[j], boxes[j + dimensions]));
        }
        return length;
    }

    /** The length between two intervals; zero if they meet. */
    private long apart(int axis, long low, long high, long otherLow, long otherHigh) {
        return excess(axis, low, otherHigh) | excess(axis, otherLow, high);
    }

    /** By how much one coordinate exceeds another; zero if it does not. */
    private long excess(int axis, long a, long b) {
        if (wide != 0 && isWide(axis)) {
            return a > b ? Double.doubleToRawLongBits(Distance.floorOf(a - b)) : 0;
        }
        long difference = difference(a, b);
        return difference & ~(difference >> 63);
    }

    private boolean isWide(int axis) {
        return (wide >>> axis & 1) != 0;
    }

    /** Turns a coordinate into a long that sorts as it does, and back. */
    private long ordered(int axis, long coordinate) {
        return isWide(axis) ? coordinate : KeyColumn.sortable(coordinate);
    }

    private void build(int from, int to, int depth) {
        int node = nodes++;
        starts[node] = from;
        ends[node] = to;
        int longest = 0;
        int box = 2 * node * dimensions;
        for (int axis = 0; axis < dimensions; axis++) {
            long min = Long.MAX_VALUE;
            long max = Long.MIN_VALUE;
            for (int i = from; i < to; i++) {
                long key = ordered(axis, coordinates[i * dimensions + axis]);
                min = Math.min(min, key);
                max = Math.max(max, key);
            }
            boxes[box + axis] = ordered(axis, min);
            boxes[box + dimensions + axis] = ordered(axis, max);
            long width = excess(axis, boxes[box + dimensions + axis], boxes[box + axis]);
            if (width > diameters[node]) {
                diameters[node] = width;
                longest = axis;
            }
        }
        context.step(to - from);
        if (to - from > context.tuning.leaf()) {
            int cut = cut(
                    from, to, longest, middle(longest, boxes[box + longest], boxes[box + dimensions + longest], depth));
            build(from, cut, depth + 1);
            rights[node] = nodes;
            build(cut, to, depth + 1);
        }
    }

    private long middle(int axis, long low, long high, int depth) {
        if (isWide(axis) || depth > FAIR_DEPTH) {
            long min = ordered(axis, low);
            return min + ((ordered(axis, high) - min) >>> 1);
        }
        return ordered(
                axis, Double.doubleToRawLongBits(Double.longBitsToDouble(low) / 2 + Double.longBitsToDouble(high) / 2));
    }

    /** Moves the points up to the middle to the front, then tops up a half that has too few with the nearest others. */
    private int cut(int from, int to, int axis, long middle) {
        int cut = from;
        for (int i = from; i < to; i++) {
            boolean low = keyAt(i, axis) <= middle;
            swap(i, cut);
            cut += low ? 1 : 0;
        }
        for (; cut - from < leastLeaf; cut++) {
            swap(cut, extreme(cut, to, axis, 0));
        }
        for (; to - cut < leastLeaf; cut--) {
            swap(cut - 1, extreme(from, cut, axis, -1));
        }
        return cut;
    }

    /** The position of the least key, or of the greatest if {@code flip} is all ones. */
    private int extreme(int from, int to, int axis, long flip) {
        int best = from;
        for (int i = from + 1; i < to; i++) {
            if ((keyAt(i, axis) ^ flip) < (keyAt(best, axis) ^ flip)) {
                best = i;
            }
        }
        return best;
    }

    private long keyAt(int position, int axis) {
        return ordered(axis, coordinates[position * dimensions + axis]);
    }

    private void swap(int a, int b) {
        int row = rows[a];
        rows[a] = rows[b];
        rows[b] = row;
        for (int axis = 0; axis < dimensions; axis++) {
            long held = coordinates[a * dimensions + axis];
            coordinates[a * dimensions + axis] = coordinates[b * dimensions + axis];
            coordinates[b * dimensions + axis] = held;
        }
    }
}
