package dev.rangebox.batch.dominance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import java.util.Arrays;

/**
 * Removes, in one pass over the columns, the points that the strongest point so far beats on every axis.
 *
 * <p>Strength is the sum of the coordinates, each scaled to a sample. A poor choice costs time but no answer. Takes O(n)
 * time.
 *
 * <p>It comes before the {@link PivotFilter}, and both are kept because neither does the other's work. On a million
 * points in 2-d and 4-d, a skyline takes 2.7 to 5.5 times as long without this one where the axes are independent or
 * correlated, and 1.3 to 2.5 times as long without that one where they pull against each other.
 */
final class StrongestPointFilter {
    private static final int MAX_SAMPLE = 256;
    private static final int BLOCK = 1024;

    private final PointSet points;

    /** For each axis, the least value of the sample. Lower ones earn no more, or one outlier would decide. */
    private final double[] origins;

    private final double[] scales;
    private int strongest = -1;
    private double leastSum = Double.POSITIVE_INFINITY;

    private StrongestPointFilter(CallContext context, PointSet points) {
        this.points = points;
        this.origins = new double[points.dimensions()];
        this.scales = new double[points.dimensions()];
        int[] sample = context.random
                .ints(Math.min(MAX_SAMPLE, points.size()), 0, points.size())
                .toArray();
        for (int axis = 0; axis < origins.length; axis++) {
            double[] values = Arrays.stream(sample)
                    .mapToDouble(points.column(axis)::approximate)
                    .sorted()
                    .toArray();
            double spread = values[3 * values.length / 4] - values[0];
            origins[axis] = values[0];
            scales[axis] = spread > 0 ? 1 / spread : 0;
        }
        for (int row : sample) {
            challenge(row);
        }
    }

    /** Some rows, ascending, among which are all of the minimal points. */
    static int[] survivors(CallContext context, PointSet points) {
        return points.size() == 0 ? new int[0] : new StrongestPointFilter(context, points).pass(context);
    }

    /** A point with an infinite value has no finite sum, and so never wins. */
    private void challenge(int row) {
        double sum = 0;
        for (int axis = 0; axis < origins.length; axis++) {
            double value = points.column(axis).approximate(row);
            sum += Double.isFinite(value) ? Math.max(0, value - origins[axis]) * scales[axis] : Double.NaN;
        }
        if (sum < leastSum) {
            leastSum = sum;
            strongest = row;
        }
    }

    private int[] pass(CallContext context) {
        long[] signs = new long[Math.min(BLOCK, points.size())];
        int[] kept = new int[signs.length];
        int count = 0;
        for (int from = 0; from < points.size(); from += BLOCK) {
            int size = Math.min(BLOCK, points.size() - from);
            Arrays.fill(signs, strongest < 0 ? 0 : -1);
            for (int axis = 0; strongest >= 0 && axis < origins.length; axis++) {
                points.column(axis).requireAbove(strongest, from, size, signs);
            }
            if (count + size > kept.length) {
                kept = Arrays.copyOf(kept, Math.min(points.size(), 4 * kept.length));
            }
            int first = count;
            for (int i = 0; i < size; i++) {
                kept[count] = from + i;
                count += (int) (~signs[i] >>> 63);
            }
            // Where most points survive, no one point is worth the search.
            for (int i = first; i < count && count - first <= size / 2; i++) {
                challenge(kept[i]);
            }
            context.step(size);
        }
        return Subsets.trim(kept, count);
    }
}
