package dev.rangebox.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The bichromatic L-infinity closest pair (Corollary 4.7), in the expected time of O(1) emptiness problems.
 *
 * <p>The paper turns decisions into the optimum by Chan's randomized technique. {@link NearGrid} decides for every
 * point at once, which allows a simpler one with the same bound. Solve for an eighth of the larger side; ask which of
 * its points are closer than that; and finish those, expected to be under eight, by a pass each. The sizes fall
 * geometrically. One more decision settles ties, so that the sample never shows in the answer.
 */
final class ClosestPair {
    private static final int THINNING = 8;

    private final Run run;
    private final Points points;
    private final NearGrid grid;

    ClosestPair(Run run, Points points) {
        this.run = run;
        this.points = points;
        this.grid = new NearGrid(run, points);
    }

    /** The least distance between different rows of the two lists, or null if there are no such rows. */
    @Nullable
    Distance distance(int[] left, int[] right) {
        int[] larger = left.length >= right.length ? left : right;
        int[] smaller = left.length >= right.length ? right : left;
        if (smaller.length <= Math.max(2, run.tuning.direct())) {
            return improve(null, smaller, larger);
        }
        Distance best = distance(sample(larger), smaller);
        if (best == null || best.isZero()) {
            return best;
        }
        return improve(best, grid.near(larger, smaller, best.limits(points, true)), smaller);
    }

    /** Of the pairs at the least distance, the one with the lowest left row, and then the lowest right row. */
    Edge lowestAt(Distance least, int[] left, int[] right) {
        long[] limits = least.limits(points, false);
        int a = Arrays.stream(grid.near(left, right, limits)).min().orElseThrow();
        int b = Arrays.stream(right)
                .filter(row -> row != a && NearGrid.within(points, a, row, limits))
                .min()
                .orElseThrow();
        return new Edge(a, b, Distance.between(points, a, b).toNumber());
    }

    /** A uniform sample in the list's order. Two rows at least, so that one differs from any given row. */
    private int[] sample(int[] rows) {
        int[] sample = new int[Math.max(2, rows.length / THINNING)];
        for (int i = 0, taken = 0; taken < sample.length; i++) {
            if (run.random.nextInt(rows.length - i) < sample.length - taken) {
                sample[taken++] = rows[i];
            }
        }
        run.step(rows.length);
        return sample;
    }

    private @Nullable Distance improve(@Nullable Distance known, int[] few, int[] many) {
        Distance best = known;
        long[] limits = best == null ? new long[0] : best.limits(points, true);
        for (int a : few) {
            for (int b : many) {
                if (NearGrid.within(points, a, b, limits) && a != b) {
                    best = Distance.between(points, a, b);
                    if (best.isZero()) {
                        return best;
                    }
                    limits = best.limits(points, true);
                }
            }
            run.step(many.length);
        }
        return best;
    }
}
