package dev.rangebox.batch;

import dev.rangebox.batch.problem.Tuning;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;

/** Seeded points, two subsets of them, and settings, with the values kept for brute force. */
final class Sample {
    enum Shape {
        UNIFORM,
        TIES,
        EXTREMES,
        DIAGONAL,
        ANTICHAIN,
        CLUSTERS,
        MAGNITUDES
    }

    private static final long[] EXTREME_LONGS = {Long.MIN_VALUE, -(1L << 53), -2, 1L << 53, 1L << 62, Long.MAX_VALUE - 3
    };
    private static final double[] EXTREME_DOUBLES = {
        -Double.MAX_VALUE, -0x1p63, -Double.MIN_VALUE, -0.0, 0.0, 0.1, 0.3, 0x1p53, 0x1p63, 0x1p64, Double.MAX_VALUE
    };

    final int size;
    final Points points;
    final IntPredicate left;
    final IntPredicate right;
    final Tuning tuning;

    private final long seed;
    private final Shape shape;
    private final long[][] longs;
    private final double[][] doubles;
    private final int[] directions;

    Sample(long seed, int maxSize, int dimensions) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.seed = seed;
        size = random.nextInt(8) == 0 ? random.nextInt(4) : random.nextInt(maxSize + 1);
        shape = Shape.values()[random.nextInt(Shape.values().length)];
        longs = new long[dimensions][];
        doubles = new double[dimensions][];
        directions = new int[dimensions];
        Column[] columns = new Column[dimensions];
        long[] sums = new long[size];
        int kinds = random.nextInt(3);
        for (int axis = 0; axis < dimensions; axis++) {
            long[] values = values(random, sums, axis == dimensions - 1);
            if (kinds == 0 || (kinds == 1 && random.nextBoolean())) {
                longs[axis] = values;
                columns[axis] = Column.ofLongs(values);
            } else {
                doubles[axis] = Arrays.stream(values)
                        .mapToDouble(value -> toDouble(random, value))
                        .toArray();
                columns[axis] = Column.ofDoubles(doubles[axis]);
            }
            directions[axis] = random.nextInt(8) == 0 ? -1 : 1;
            columns[axis] = directions[axis] < 0 ? columns[axis].reversed() : columns[axis];
        }
        points = Points.of(size, columns);
        int[] roles = random.ints(size, 0, 4).toArray();
        int subsets = random.nextInt(4);
        left = row -> subsets == 0 || (subsets == 3 ? row % 3 == 0 : roles[row] < 2);
        right = row -> subsets == 0 || (subsets == 1 ? roles[row] % 2 == 0 : !left.test(row));
        tuning = random.nextInt(4) == 0 ? Tuning.DEFAULT : smallTuning(random);
    }

    private static Tuning smallTuning(Random random) {
        return new Tuning(
                1 + random.nextInt(3),
                2 << random.nextInt(7),
                random.nextInt(3),
                1 + random.nextInt(12),
                2 << random.nextInt(5),
                2 << random.nextInt(5),
                random.nextInt(300));
    }

    private long[] values(Random random, long[] sums, boolean last) {
        int range = 1 + random.nextInt(12);
        long[] centres = random.longs(3, -4000, 4000).toArray();
        long[] values = new long[size];
        for (int row = 0; row < size; row++) {
            values[row] = switch (shape) {
                case UNIFORM -> random.nextLong();
                case TIES -> random.nextInt(range);
                case EXTREMES -> EXTREME_LONGS[random.nextInt(EXTREME_LONGS.length)] + random.nextInt(4);
                case DIAGONAL -> row + random.nextInt(range);
                case ANTICHAIN -> last ? random.nextInt(range * range * range) - sums[row] : random.nextInt(1000);
                case CLUSTERS -> centres[row % 3] + random.nextInt(40 * range);
                case MAGNITUDES -> random.nextLong() >> random.nextInt(64);
            };
            sums[row] += values[row];
        }
        return values;
    }

    private double toDouble(Random random, long value) {
        return switch (shape) {
            case EXTREMES -> EXTREME_DOUBLES[random.nextInt(EXTREME_DOUBLES.length)];
            case MAGNITUDES -> Math.scalb((double) value, random.nextInt(1800) - 900);
            case CLUSTERS, DIAGONAL -> (double) value * 0.1;
            default -> (double) value;
        };
    }

    Batch batch(Method method) {
        return new Batch(method, seed, () -> {}, tuning);
    }

    boolean atMost(int a, int b) {
        for (int axis = 0; axis < directions.length; axis++) {
            int order = longs[axis] != null
                    ? Long.compare(longs[axis][a], longs[axis][b])
                    : Double.compare(doubles[axis][a] + 0.0, doubles[axis][b] + 0.0);
            if (order * directions[axis] > 0) {
                return false;
            }
        }
        return true;
    }

    BigDecimal distance(int a, int b) {
        BigDecimal distance = BigDecimal.ZERO;
        double floating = 0;
        for (int axis = 0; axis < directions.length; axis++) {
            if (longs[axis] != null) {
                distance = distance.max(BigDecimal.valueOf(longs[axis][a])
                        .subtract(BigDecimal.valueOf(longs[axis][b]))
                        .abs());
            } else {
                floating = Math.max(floating, Math.abs(doubles[axis][a] - doubles[axis][b]));
            }
        }
        return distance.max(exact(floating));
    }

    /** The value of a distance, with a number above every double for one that overflowed. */
    static BigDecimal exact(Number number) {
        if (number instanceof Double value) {
            return value.isInfinite() ? BigDecimal.TEN.pow(400) : new BigDecimal(value);
        }
        return new BigDecimal(number.toString());
    }

    @Override
    public String toString() {
        return "seed " + seed + ": " + size + " " + shape + " points in " + directions.length + "-d, " + tuning;
    }
}
