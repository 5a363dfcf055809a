package dev.rangebox.batch.dominance;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.KeyColumn;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import java.util.Arrays;

/**
 * Removes, before anything is sorted, the points that a few strong points beat.
 *
 * <p>A round tries 64 {@link Pivots} at once. Each axis has a table from a bucket of values to the pivots that may be at
 * most such a value; the pivots that every axis allows are then checked exactly, and the first nearly always beats the
 * point. Rounds go on while each removes a quarter of the points, so the time is O(n).
 */
final class PivotFilter {
    private static final int MAX_SAMPLE = 1024;
    private static final int MIN_SAMPLE = 8;
    private static final int POINTS_FOR_EACH_SAMPLED = 16;
    private static final int BLOCK = 1024;

    private final KeyColumn[] columns;
    private final int buckets;
    private final double[] origins;
    private final double[] scales;

    /** For each axis and bucket, a bit for each pivot in that bucket or a lower one. */
    private final long[][] tables;

    /** The keys of each pivot. */
    private final long[][] keys;

    private PivotFilter(PointSet points, int[] pivots, int[] sample) {
        int dimensions = points.dimensions();
        this.columns = new KeyColumn[dimensions];
        this.buckets = sample.length;
        this.origins = new double[dimensions];
        this.scales = new double[dimensions];
        this.tables = new long[dimensions][buckets];
        this.keys = new long[pivots.length][dimensions];
        for (int axis = 0; axis < dimensions; axis++) {
            columns[axis] = points.column(axis);
            var range = Arrays.stream(pivots)
                    .mapToDouble(columns[axis]::approximate)
                    .summaryStatistics();
            // The sample's first point keeps the range from being empty where there is one pivot.
            range.accept(columns[axis].approximate(sample[0]));
            origins[axis] = range.getMin();
            scales[axis] = range.getMax() > range.getMin() ? (buckets - 2) / (range.getMax() - range.getMin()) : 0;
            for (int pivot = 0; pivot < pivots.length; pivot++) {
                keys[pivot][axis] = columns[axis].key(pivots[pivot]);
                tables[axis][bucket(columns[axis].approximate(pivots[pivot]), origins[axis], scales[axis])] |=
                        1L << pivot;
            }
            for (int bucket = 1; bucket < buckets; bucket++) {
                tables[axis][bucket] |= tables[axis][bucket - 1];
            }
        }
    }

    /**
     * The rows of both subsets, less some that a left row beats. Such a row adds nothing as an input, since whatever is
     * above it is above its conqueror.
     *
     * @param beaten receives a mark for each row that is removed
     */
    static Subsets survivors(CallContext context, PointSet points, Subsets subsets, boolean[] beaten) {
        Subsets rest = subsets;
        int before = Integer.MAX_VALUE;
        while (rest.left().length >= MIN_SAMPLE * POINTS_FOR_EACH_SAMPLED
                && rest.members().length <= before - before / 4) {
            before = rest.members().length;
            int[] inputs = rest.left();
            int[] sample = new int[Math.min(MAX_SAMPLE, inputs.length / POINTS_FOR_EACH_SAMPLED)];
            Arrays.setAll(sample, i -> inputs[context.random.nextInt(inputs.length)]);
            Pivots pivots = new Pivots(context, points, sample, Long.SIZE);
            if (pivots.beaten > sample.length / 8) {
                new PivotFilter(points, pivots.rows, sample).sift(context, rest.members(), beaten);
                rest = rest.without(beaten);
            }
        }
        return rest;
    }

    /** A poor bucket, such as an infinite range gives, costs time but no answer: the check is exact. */
    private int bucket(double value, double origin, double scale) {
        return Math.max(0, Math.min(buckets - 1, (int) ((value - origin) * scale + 1)));
    }

    private void sift(CallContext context, int[] rows, boolean[] beaten) {
        long[] candidates = new long[BLOCK];
        for (int from = 0; from < rows.length; from += BLOCK) {
            int size = Math.min(BLOCK, rows.length - from);
            Arrays.fill(candidates, -1L);
            for (int axis = 0; axis < columns.length; axis++) {
                lookUp(axis, rows, from, size, candidates);
            }
            for (int i = 0; i < size; i++) {
                int row = rows[from + i];
                long untried = candidates[i];
                while (untried != 0 && !beats(keys[Long.numberOfTrailingZeros(untried)], row)) {
                    untried &= untried - 1;
                }
                beaten[row] = untried != 0;
            }
            context.step(size);
        }
    }

    private void lookUp(int axis, int[] rows, int from, int size, long[] candidates) {
        KeyColumn column = columns[axis];
        long[] table = tables[axis];
        double origin = origins[axis];
        double scale = scales[axis];
        for (int i = 0; i < size; i++) {
            candidates[i] &= table[bucket(column.approximate(rows[from + i]), origin, scale)];
        }
    }

    private boolean beats(long[] pivot, int row) {
        long differences = 0;
        for (int axis = 0; axis < pivot.length; axis++) {
            long key = columns[axis].key(row);
            if (key < pivot[axis]) {
                return false;
            }
            differences |= key ^ pivot[axis];
        }
        return differences != 0;
    }
}
