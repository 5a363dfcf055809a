package dev.rangebox.batch;

/**
 * The minima of a growing set of 2-d points with distinct ranks: steps that fall in y as x rises.
 *
 * <p>Each operation takes amortized O(lg n / lg w) time, in a {@link RankSet}.
 */
final class Staircase {
    private final RankSet steps;
    private final int[] heights;

    Staircase(int universe) {
        steps = new RankSet(universe);
        heights = new int[universe];
    }

    int universe() {
        return heights.length;
    }

    /** Whether some point added so far is below this one on both axes. */
    boolean covers(int x, int y) {
        int step = steps.lower(x);
        return step >= 0 && heights[step] < y;
    }

    /** Adds a point, and returns false if it was covered and so changed nothing. */
    boolean add(int x, int y) {
        if (covers(x, y)) {
            return false;
        }
        removeAbove(x, y);
        steps.add(x);
        heights[x] = y;
        return true;
    }

    void clear() {
        removeAbove(0, -1);
    }

    private void removeAbove(int x, int y) {
        for (int step = steps.ceiling(x); step >= 0 && heights[step] > y; step = steps.ceiling(step)) {
            steps.remove(step);
        }
    }
}
