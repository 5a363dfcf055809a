package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.RankSet;

/**
 * The minima of a growing set of 2-d points: steps that fall in y as x rises. An x is a rank, and a y is any key.
 *
 * <p>Each operation takes amortized O(lg n / lg w) time, in a {@link RankSet}.
 */
public final class Staircase {
    private final RankSet steps;
    private final long[] heights;

    public Staircase(int universe) {
        steps = new RankSet(universe);
        heights = new long[universe];
    }

    int universe() {
        return heights.length;
    }

    /** Whether some point added so far is at most this one on both axes. */
    public boolean covers(int x, long y) {
        int step = steps.lower(x + 1);
        return step >= 0 && heights[step] <= y;
    }

    /** Adds a point, and returns false if it was covered and so changed nothing. */
    public boolean add(int x, long y) {
        if (covers(x, y)) {
            return false;
        }
        removeAbove(x, y);
        steps.add(x);
        heights[x] = y;
        return true;
    }

    public void clear() {
        removeAbove(0, Long.MIN_VALUE);
    }

    private void removeAbove(int x, long y) {
        for (int step = steps.ceiling(x); step >= 0 && heights[step] >= y; step = steps.ceiling(step)) {
            steps.remove(step);
        }
    }
}
