package dev.rangebox.offline;

/**
 * A few skyline points, the sentinels, that between them beat most documents, so that those can be dropped at a glance. The choice
 * affects only the time: whatever a sentinel beats is off the skyline for good. Less is better on every axis.
 *
 * <p>The filters of {@link dev.rangebox.batch.Batch#minima} start afresh on each batch, and need a large one. This one
 * lasts as long as its bucket. Without it, a million independent or correlated points take 1.3 to 1.9 times as long in one
 * bucket, and 2 to 8.5 times in 128. It does not always pay: anti-correlated points in 4-d take 1.7 times as long with it.
 */
final class StreamFilter {
    private static final int MAX_SENTINELS = 32;
    private static final int MAX_CANDIDATES = 128;

    /** One bit of a long for each sampled row. */
    private static final int SAMPLES = Long.SIZE;

    private final int axes;
    private final WorkBudget budget;
    private long[] points = {};
    private int count;

    StreamFilter(int axes, WorkBudget budget) {
        this.axes = axes;
        this.budget = budget;
    }

    /** Whether a sentinel beats the point. Those that often do drift to the front. */
    boolean drops(long[] point) {
        for (int i = 0; i < count; i++) {
            if (beats(points, i * axes, point)) {
                if (i > 0) {
                    swapWithPrevious(i * axes);
                }
                return true;
            }
        }
        return false;
    }

    private void swapWithPrevious(int offset) {
        for (int i = offset; i < offset + axes; i++) {
            long key = points[i];
            points[i] = points[i - axes];
            points[i - axes] = key;
        }
    }

    private boolean beats(long[] winners, int offset, long[] point) {
        boolean worse = false;
        boolean better = false;
        for (int axis = 0; axis < axes; axis++) {
            worse |= winners[offset + axis] > point[axis];
            better |= winners[offset + axis] < point[axis];
        }
        return better && !worse;
    }

    /**
     * Picks greedily, from the unbeaten rows, those that beat the most of a sample of all rows. These rows got past the
     * present sentinels, so the new ones join them, and replace only those at the back.
     */
    void choose(long[][] keys, int size, int[] unbeaten) {
        int candidates = Math.min(unbeaten.length, MAX_CANDIDATES);
        long[] candidate = new long[candidates * axes];
        for (int i = 0; i < candidates; i++) {
            copy(keys, unbeaten[(int) ((long) i * unbeaten.length / candidates)], candidate, i * axes);
        }
        long[] beaten = new long[candidates];
        long[] sample = new long[axes];
        for (int s = 0; s < SAMPLES; s++) {
            copy(keys, (int) ((long) s * size / SAMPLES), sample, 0);
            for (int i = 0; i < candidates; i++) {
                beaten[i] |= beats(candidate, i * axes, sample) ? 1L << s : 0;
            }
        }
        if (points.length == 0) {
            budget.reserve((long) MAX_SENTINELS * axes * Long.BYTES);
            points = new long[MAX_SENTINELS * axes];
        }
        count = Math.min(count, MAX_SENTINELS * 3 / 4);
        long open = -1L;
        while (count < MAX_SENTINELS) {
            int best = 0;
            for (int i = 1; i < candidates; i++) {
                best = Long.bitCount(beaten[i] & open) > Long.bitCount(beaten[best] & open) ? i : best;
            }
            if ((beaten[best] & open) == 0) {
                return;
            }
            System.arraycopy(candidate, best * axes, points, count++ * axes, axes);
            open &= ~beaten[best];
        }
    }

    private void copy(long[][] keys, int row, long[] target, int offset) {
        for (int axis = 0; axis < axes; axis++) {
            target[offset + axis] = keys[axis][row];
        }
    }
}
