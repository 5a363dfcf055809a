package dev.rangebox.batch;

import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Problem;
import dev.rangebox.batch.problem.RankReduction;
import dev.rangebox.batch.problem.Subsets;
import dev.rangebox.batch.problem.Tuning;
import java.util.Arrays;
import java.util.Random;

/** Seeded inputs of a chosen size and shape, for the tests of single structures and of costs. */
public enum Inputs {
    UNIFORM,
    /** Every axis in the order of the rows. */
    DIAGONAL,
    /** Falling on the second axis and rising on the others: the longest staircase. */
    STAIRS,
    /** On a plane across the diagonal, so that no point is below another. */
    PLANE,
    /** A little off that plane, so that n points have about n pairs. */
    SLAB,
    /** The first two axes fall against each other and the rest are random: no pairs, and bounding boxes show little. */
    WALL;

    public static CallContext context(Method method, long seed) {
        return new CallContext(method == Method.PAPER, Tuning.DEFAULT, seed, () -> {});
    }

    public static int[] permutation(Random random, int size) {
        int[] values = new int[size];
        for (int i = 0; i < size; i++) {
            int other = random.nextInt(i + 1);
            values[i] = values[other];
            values[other] = i;
        }
        return values;
    }

    Points points(int size, int dimensions) {
        return points(size, dimensions, 1);
    }

    PointSet pointSet(int size, int dimensions) {
        return points(size, dimensions).set;
    }

    /** @param depth how many times thicker than usual a slab is */
    Points points(int size, int dimensions, double depth) {
        Random random = new Random(31L * size + dimensions);
        double thickness = this == SLAB ? depth * Math.pow(4.0 * dimensions / size, 1.0 / (dimensions - 1)) : 0;
        long[][] columns = new long[dimensions][size];
        for (int row = 0; row < size; row++) {
            long sum = 0;
            for (int axis = 0; axis < dimensions; axis++) {
                columns[axis][row] = switch (this) {
                    case DIAGONAL -> row;
                    case STAIRS -> axis == 1 ? -row : row;
                    default -> random.nextInt(1 << 30);
                };
                sum += columns[axis][row];
            }
            if (this == WALL) {
                columns[1][row] = -columns[0][row];
            } else if (this == PLANE || this == SLAB) {
                columns[0][row] += (long) (random.nextDouble() * thickness * (1 << 30)) - sum;
            }
        }
        return Points.ofLongs(columns);
    }

    /** The even rows as inputs and the odd rows as queries, with a permutation on each axis. */
    public Problem problem(int size, int dimensions) {
        return problem(size, dimensions, 1);
    }

    public Problem problem(int size, int dimensions, double depth) {
        CallContext context = context(Method.PAPER, 0);
        Subsets subsets = Subsets.of(size, row -> row % 2 == 0, row -> row % 2 == 1);
        return RankReduction.of(context, points(size, dimensions, depth).set, subsets, PairSink.pairs((a, b) -> true))
                .compact(context.sorter);
    }

    public static boolean below(Problem problem, int a, int b) {
        return Arrays.stream(problem.rows().ranks).allMatch(ranks -> ranks[a] < ranks[b]);
    }
}
