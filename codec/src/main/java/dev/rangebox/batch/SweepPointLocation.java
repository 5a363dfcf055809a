package dev.rangebox.batch;

/**
 * Offline point location among disjoint rectangles by a plane sweep, as in the analysis of Theorem 4.4.
 *
 * <p>Takes O((n + m) lg n / lg w) time, with a {@link RankSet} where the paper has a van Emde Boas tree.
 */
final class SweepPointLocation {
    private SweepPointLocation() {}

    /** For each point, the rectangle that holds it, or -1. Each of {@code xs} and {@code ys} is a permutation. */
    static int[] locate(Run run, Rectangles rectangles, int[] xs, int[] ys) {
        int size = xs.length;
        int[] pointAtY = new int[size];
        for (int point = 0; point < size; point++) {
            pointAtY[ys[point]] = point;
        }
        int[] starts = rectangles.sortedBy(rectangles.bottom, run.sorter);
        int[] ends = rectangles.sortedBy(rectangles.top, run.sorter);
        RankSet lefts = new RankSet(size);
        int[] rectangleAtLeft = new int[size];
        int[] found = new int[size];
        int started = 0;
        int ended = 0;
        for (int y = 0; y < size; y++) {
            for (; ended < ends.length && rectangles.top[ends[ended]] == y; ended++) {
                lefts.remove(rectangles.left[ends[ended]]);
            }
            for (; started < starts.length && rectangles.bottom[starts[started]] == y; started++) {
                lefts.add(rectangles.left[starts[started]]);
                rectangleAtLeft[rectangles.left[starts[started]]] = starts[started];
            }
            int x = xs[pointAtY[y]];
            int left = lefts.lower(x + 1);
            found[pointAtY[y]] = left >= 0 && x < rectangles.right[rectangleAtLeft[left]] ? rectangleAtLeft[left] : -1;
            run.step(1);
        }
        return found;
    }
}
