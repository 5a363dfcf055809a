package dev.rangebox.benchmarks.workload;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Draws boxes of a given shape that hold about a given number of points, on any data.
 *
 * <p>A box is centred on a random point, starts at the size that would be right for independent axes, and is stretched
 * or shrunk until its hits are within {@link #TOLERANCE} of those wanted. Where ties keep the narrow sides from
 * getting there (one delay has thousands of flights), the long sides give way as well.
 */
public final class BoxFitter {
    static final double TOLERANCE = 1.3;

    private static final int STEPS_IN_SHAPE = 6;
    private static final int STEPS = 16;
    private static final int CENTRES = 8;

    private final Scan scan;

    public BoxFitter(long[][] columns) {
        scan = new Scan(columns);
    }

    /** The same arguments give the same boxes. Box i has axis {@code i % axes} as its odd one. */
    public List<Question> fit(int axes, Shape shape, int hits, int boxes) {
        long seed = (shape.name().hashCode() * 31L + axes) * 0x9E3779B97F4A7C15L + ((long) hits << 20);
        return IntStream.range(0, boxes)
                .parallel()
                .mapToObj(index -> fitOne(axes, shape, hits, index, new SplittableRandom(seed + index)))
                .toList();
    }

    private Question fitOne(int axes, Shape shape, int wanted, int index, SplittableRandom random) {
        Scan.Hits hits = new Scan.Hits();
        boolean descending = index / axes % 2 == 1;
        Question best = new Question(new long[axes], new long[axes], descending);
        double bestError = Double.POSITIVE_INFINITY;
        for (int centre = 0; centre < CENTRES && bestError > TOLERANCE; centre++) {
            Draft draft = new Draft(axes, shape, index % axes, (double) wanted / scan.size(), random);
            for (int step = 0; step < STEPS && bestError > TOLERANCE; step++) {
                Question box = draft.toBox(descending);
                scan.find(box.min(), box.max(), hits);
                double factor = (double) wanted / hits.count;
                double error = Math.max(factor, 1 / factor);
                if (error < bestError) {
                    best = box;
                    bestError = error;
                }
                // Later steps are shorter, so that a box that overshoots at a cluster's edge settles.
                draft.scale(Math.pow(factor, 1 / (1 + step / 4.0)), box, step < STEPS_IN_SHAPE);
            }
        }
        if (bestError > TOLERANCE) {
            scan.find(best.min(), best.max(), hits);
        }
        best.solve(hits.docs, hits.count, scan.column(axes - 1));
        return best;
    }

    /** A box in the making, which always holds the point it is centred on. */
    private final class Draft {
        private final Shape shape;
        private final int odd;
        private final int centre;
        private final double[] sides;

        Draft(int axes, Shape shape, int odd, double volume, SplittableRandom random) {
            this.shape = shape;
            this.odd = odd;
            centre = random.nextInt(scan.size());
            sides = new double[axes];
            double oddSide = shape.oddSide(axes, volume);
            for (int axis = 0; axis < axes; axis++) {
                sides[axis] = axis == odd ? oddSide : Math.min(1, Math.pow(volume / oddSide, 1.0 / (axes - 1)));
            }
        }

        private boolean isOpen(int axis) {
            return shape == Shape.OPEN && axis == odd;
        }

        Question toBox(boolean descending) {
            long[] min = new long[sides.length];
            long[] max = new long[sides.length];
            for (int axis = 0; axis < sides.length; axis++) {
                int length = Math.clamp(Math.round(sides[axis] * scan.size()), 1, scan.size());
                int first = Math.clamp(scan.rankOf(centre, axis) - length / 2, 0, scan.size() - length);
                min[axis] = isOpen(axis) ? Long.MIN_VALUE : scan.keyAt(axis, first);
                max[axis] = isOpen(axis) ? Long.MAX_VALUE : scan.keyAt(axis, first + length - 1);
            }
            return new Question(min, max, descending);
        }

        /** Multiplies the volume by {@code factor}, on the sides that keep the shape if any of them can move. */
        void scale(double factor, Question now, boolean keepShape) {
            int[] movable = IntStream.range(0, sides.length)
                    .filter(axis -> !isOpen(axis))
                    .filter(axis -> factor > 1 ? sides[axis] < 1 : now.min()[axis] < now.max()[axis])
                    .toArray();
            int[] preferred = IntStream.of(movable)
                    .filter(axis -> shape.stretches(axis == odd))
                    .toArray();
            int[] moved = keepShape && preferred.length > 0 ? preferred : movable;
            for (int axis : moved) {
                sides[axis] = Math.min(1, sides[axis] * Math.pow(factor, 1.0 / moved.length));
            }
        }
    }
}
