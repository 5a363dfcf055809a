package dev.rangebox.batch.classic;

import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Problem;

/** The bounding boxes of a problem's inputs and of its queries, on its open axes. */
public final class BoundingBoxes {
    final int[] inputMin = new int[PointSet.MAX_DIMENSIONS];
    final int[] inputMax = new int[PointSet.MAX_DIMENSIONS];
    final int[] queryMin = new int[PointSet.MAX_DIMENSIONS];
    final int[] queryMax = new int[PointSet.MAX_DIMENSIONS];

    void measure(Problem problem) {
        for (int open = problem.axes(); open != 0; open &= open - 1) {
            int axis = Integer.numberOfTrailingZeros(open);
            int[] ranks = problem.rows().ranks[axis];
            measure(ranks, problem.inputFrom(), problem.inputTo(), axis, inputMin, inputMax);
            measure(ranks, problem.queryFrom(), problem.queryTo(), axis, queryMin, queryMax);
        }
    }

    private static void measure(int[] ranks, int from, int to, int axis, int[] mins, int[] maxes) {
        int min = Integer.MAX_VALUE;
        int max = Integer.MIN_VALUE;
        for (int i = from; i < to; i++) {
            min = Math.min(min, ranks[i]);
            max = Math.max(max, ranks[i]);
        }
        mins[axis] = min;
        maxes[axis] = max;
    }

    /** Those of the axes on which some input may be above some query. */
    int undecided(int axes) {
        int undecided = 0;
        for (int open = axes; open != 0; open &= open - 1) {
            int axis = Integer.numberOfTrailingZeros(open);
            undecided |= inputMax[axis] > queryMin[axis] ? 1 << axis : 0;
        }
        return undecided;
    }

    /** The one of the axes on which the two boxes overlap the most. */
    int widest(int axes) {
        int widest = Integer.numberOfTrailingZeros(axes);
        for (int open = axes; open != 0; open &= open - 1) {
            int axis = Integer.numberOfTrailingZeros(open);
            widest = high(axis) - low(axis) > high(widest) - low(widest) ? axis : widest;
        }
        return widest;
    }

    /** A rank that halves the overlap on an axis, and is the first of its upper half. */
    int middle(int axis) {
        return (low(axis) + high(axis) + 1) >>> 1;
    }

    private int low(int axis) {
        return Math.max(inputMin[axis], queryMin[axis]);
    }

    private int high(int axis) {
        return Math.min(inputMax[axis], queryMax[axis]);
    }
}
