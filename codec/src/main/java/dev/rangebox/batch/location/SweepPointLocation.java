package dev.rangebox.batch.location;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.RankSet;

/**
 * Offline point location among disjoint rectangles by a plane sweep, as in the analysis of Theorem 4.4.
 *
 * <p>Takes O((n + m) lg n / lg w) time, with a {@link RankSet} where the paper has a van Emde Boas tree.
 */
public final class SweepPointLocation {
    private SweepPointLocation() {}

    /** For each point, the rectangle that holds it, or -1. Each of {@code xs} and {@code ys} is a permutation. */
    public static int[] locate(CallContext context, Rectangles rectangles, int[] xs, int[] ys) {
        int size = xs.length;
        int[] pointAtX = new int[size];
        for (int point = 0; point < size; point++) {
            pointAtX[xs[point]] = point;
        }
        int[] starts = rectangles.sortedBy(rectangles.left, context.sorter);
        int[] ends = rectangles.sortedBy(rectangles.right, context.sorter);
        RankSet bottoms = new RankSet(size);
        int[] rectangleAtBottom = new int[size];
        int[] found = new int[size];
        int started = 0;
        int ended = 0;
        for (int x = 0; x < size; x++) {
            for (; ended < ends.length && rectangles.right[ends[ended]] == x; ended++) {
                bottoms.remove(rectangles.bottom[ends[ended]]);
            }
            for (; started < starts.length && rectangles.left[starts[started]] == x; started++) {
                bottoms.add(rectangles.bottom[starts[started]]);
                rectangleAtBottom[rectangles.bottom[starts[started]]] = starts[started];
            }
            int y = ys[pointAtX[x]];
            int bottom = bottoms.lower(y + 1);
            found[pointAtX[x]] =
                    bottom >= 0 && y < rectangles.top[rectangleAtBottom[bottom]] ? rectangleAtBottom[bottom] : -1;
            context.step(1);
        }
        return found;
    }
}
