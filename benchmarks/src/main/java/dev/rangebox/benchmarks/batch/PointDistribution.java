package dev.rangebox.benchmarks.batch;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** Seeded points in the unit cube: the three kinds that are usual for skylines, and a hard one. */
enum PointDistribution {
    INDEPENDENT,
    /** Around the diagonal: a point that is good on one axis is good on all. */
    CORRELATED,
    /** Around the plane across the diagonal: a point that is good on one axis is bad on another. */
    ANTI_CORRELATED,
    /** So close to such a plane that n points have about n dominance pairs, and most are on the skyline. Not clipped. */
    FLAT;

    /** The points, column by column. */
    double[][] columns(int size, int dimensions) {
        SplittableRandom random = new SplittableRandom(31L * size + dimensions);
        double factorial = 1;
        for (int i = 2; i <= dimensions + 1; i++) {
            factorial *= i;
        }
        double thickness = Math.pow(factorial / size, 1.0 / (dimensions - 1));
        double[][] columns = new double[dimensions][size];
        double[] point = new double[dimensions];
        for (int row = 0; row < size; row++) {
            do {
                draw(random, point, thickness);
            } while (this != FLAT && !Arrays.stream(point).allMatch(value -> value >= 0 && value < 1));
            for (int axis = 0; axis < dimensions; axis++) {
                columns[axis][row] = point[axis];
            }
        }
        return columns;
    }

    private void draw(SplittableRandom random, double[] point, double thickness) {
        double sum = 0;
        for (int axis = 0; axis < point.length; axis++) {
            point[axis] = this == CORRELATED ? random.nextGaussian(0, 0.05) : random.nextDouble();
            sum += point[axis];
        }
        if (this == FLAT) {
            point[0] += random.nextDouble(thickness) - sum;
        } else if (this != INDEPENDENT) {
            double shift = random.nextGaussian(0.5, this == CORRELATED ? 0.2 : 0.03) - sum / point.length;
            Arrays.setAll(point, axis -> point[axis] + shift);
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
