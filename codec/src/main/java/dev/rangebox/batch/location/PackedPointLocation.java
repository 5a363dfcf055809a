package dev.rangebox.batch.location;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.sort.RadixSort;
import java.util.Arrays;

/**
 * Offline point location among disjoint rectangles, with several points in each word: Lemma 4.1 and its appendix.
 *
 * <p>The points go down a binary trie on x, and stay sorted by y. At each node they meet, in one merge, the y-intervals
 * of the rectangles that span the node. A list holds its coordinates in lanes of lg n + 1 bits. One word of lanes is
 * split between the children by {@link Long#compress}, and compared with a bound by one subtraction; these replace the
 * paper's table look-ups.
 *
 * <p>For n points and m rectangles it takes O(n + n lg² n / w + m lg n) time, and O(n lg² n / w) words. The paper packs
 * the rectangles too. Here they stay one to a word, because a cutting has only n / lg n of them, so that the time is
 * O(n) for n ≤ 2^O(√w) all the same.
 */
public final class PackedPointLocation {
    private final CallContext context;
    private final Rectangles rectangles;
    private final int size;
    private final int width;
    private final int lanes;

    /** The lowest bit of each lane, and the highest, which no coordinate uses. */
    private final long ones;

    private final long guards;

    /** For each height in the trie, the lists of its nodes end to end. A node's list starts at its least x. */
    private final long[][] packedX;

    private final long[][] packedY;
    private final int[] rectangleAtY;

    private PackedPointLocation(CallContext context, Rectangles rectangles, int size) {
        this.context = context;
        this.rectangles = rectangles;
        this.size = size;
        this.width = RadixSort.bits(size) + 1;
        this.lanes = Long.SIZE / width;
        long lowBits = 0;
        for (int lane = 0; lane < lanes; lane++) {
            lowBits |= 1L << (lane * width);
        }
        this.ones = lowBits;
        this.guards = lowBits << (width - 1);
        this.packedX = new long[width][size * width / Long.SIZE + 2];
        this.packedY = new long[width][size * width / Long.SIZE + 2];
        this.rectangleAtY = new int[size];
    }

    /** For each point, the rectangle that holds it, or -1. Each of {@code xs} and {@code ys} is a permutation. */
    public static int[] locate(CallContext context, Rectangles rectangles, int[] xs, int[] ys) {
        return new PackedPointLocation(context, rectangles, xs.length).locate(xs, ys);
    }

    private int[] locate(int[] xs, int[] ys) {
        int root = width - 1;
        for (int point = 0; point < size; point++) {
            write(packedX[root], ys[point] * width, xs[point]);
            write(packedY[root], ys[point] * width, ys[point]);
        }
        context.step(size);
        Arrays.fill(rectangleAtY, -1);
        int[] all = rectangles.sortedBy(rectangles.bottom, context.sorter);
        visit(root, 0, all, all.length);
        int[] found = new int[size];
        Arrays.setAll(found, point -> rectangleAtY[ys[point]]);
        return found;
    }

    /** Takes the node over x from {@code from}, with the rectangles that may still meet it, sorted by their bottoms. */
    private void visit(int height, int from, int[] candidates, int count) {
        int to = Math.min(size, from + (1 << height));
        int[] partial = new int[count];
        int partials = 0;
        int next = from;
        for (int i = 0; i < count; i++) {
            int rectangle = candidates[i];
            if (rectangles.left[rectangle] <= from && rectangles.right[rectangle] >= to) {
                next = stab(packedY[height], next, to, rectangle);
            } else if (rectangles.left[rectangle] < to && rectangles.right[rectangle] > from) {
                partial[partials++] = rectangle;
            }
        }
        context.step(count);
        if (partials > 0) {
            int middle = from + (1 << (height - 1));
            distribute(height, from, middle, to);
            visit(height - 1, from, partial, partials);
            if (middle < to) {
                visit(height - 1, middle, partial, partials);
            }
        }
    }

    /** Answers the points of a list that lie in the rectangle's y-interval, and returns where the rest begin. */
    private int stab(long[] ys, int from, int to, int rectangle) {
        long bottoms = rectangles.bottom[rectangle] * ones;
        int at = from;
        int below = lanes;
        while (below == lanes && at < to) {
            // A lane keeps its guard bit unless it is below the bound.
            long kept = ((read(ys, at * width) | guards) - bottoms) & guards & firstLanes(to - at);
            below = Math.min(lanes, to - at) - Long.bitCount(kept);
            at += below;
            context.step(1);
        }
        for (; at < to; at++) {
            int y = (int) (read(ys, at * width) & firstLanes(1));
            if (y >= rectangles.top[rectangle]) {
                break;
            }
            rectangleAtY[y] = rectangle;
        }
        return at;
    }

    private void distribute(int height, int from, int middle, int to) {
        int leftBit = from * width;
        int rightBit = middle * width;
        for (int at = from; at < to; at += lanes) {
            long used = firstLanes(to - at);
            long xs = read(packedX[height], at * width);
            long ys = read(packedY[height], at * width);
            long right = ((xs >>> (height - 1)) & ones & used) * firstLanes(1);
            leftBit = append(height - 1, leftBit, xs, ys, used & ~right);
            rightBit = append(height - 1, rightBit, xs, ys, right);
        }
        context.step(Math.ceilDiv(to - from, lanes));
    }

    private int append(int height, int bit, long xs, long ys, long chosen) {
        if (chosen != 0) {
            write(packedX[height], bit, Long.compress(xs, chosen));
            write(packedY[height], bit, Long.compress(ys, chosen));
        }
        return bit + Long.bitCount(chosen);
    }

    private long firstLanes(int count) {
        return -1L >>> (Long.SIZE - Math.min(lanes, count) * width);
    }

    private static long read(long[] words, int bit) {
        // Two shifts, since Java takes a shift by 64 as none.
        return words[bit >>> 6] >>> bit | words[(bit >>> 6) + 1] << 1 << ~bit;
    }

    private static void write(long[] words, int bit, long value) {
        words[bit >>> 6] |= value << bit;
        words[(bit >>> 6) + 1] |= value >>> 1 >>> ~bit;
    }
}
