package dev.rangebox.batch;

import java.util.Arrays;
import java.util.Random;

/** Seeded inputs of a chosen size and shape, for the tests of single structures and of costs. */
enum Inputs {
    UNIFORM,
    /** Every axis in the order of the rows. */
    DIAGONAL,
    /** Falling on the second axis and rising on the others: the longest staircase. */
    STAIRS,
    /** On a plane across the diagonal, so that no point is below another. */
    PLANE,
    /** A little off that plane, so that n points have about n pairs. */
    SLAB;

    static Run run(Method method, long seed) {
        return new Run(method, Tuning.DEFAULT, seed, () -> {});
    }

    static int[] permutation(Random random, int size) {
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
            if (this == PLANE || this == SLAB) {
                columns[0][row] += (long) (random.nextDouble() * thickness * (1 << 30)) - sum;
            }
        }
        return Points.ofLongs(columns);
    }

    /** The even rows as inputs and the odd rows as queries, with a permutation on each axis. */
    Problem problem(int size, int dimensions) {
        return problem(size, dimensions, 1);
    }

    Problem problem(int size, int dimensions, double depth) {
        Run run = run(Method.PAPER, 0);
        Sides sides = Sides.of(size, row -> row % 2 == 0, row -> row % 2 == 1);
        return RankSpace.of(run, points(size, dimensions, depth), sides, Answers.pairs((a, b) -> true))
                .compact(run.sorter);
    }

    static boolean below(Problem problem, int a, int b) {
        return Arrays.stream(problem.rows().ranks).allMatch(ranks -> ranks[a] < ranks[b]);
    }
}
