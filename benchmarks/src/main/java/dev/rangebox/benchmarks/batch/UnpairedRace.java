package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Points;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Finds the points with no partner as the number of pairs grows. The even and the odd rows lie on two parallel planes in
 * four dimensions, and the wider the gap between those, the more pairs there are. The gaps take turns.
 */
final class UnpairedRace {
    private static final int AXES = 4;
    private static final int TURNS = 5;
    private static final double[] GAPS = {0.003, 0.03, 0.15, 0.5};
    private static final IntPredicate EVEN = row -> row % 2 == 0;
    private static final IntPredicate ODD = EVEN.negate();

    /** Pairs are counted for about so many even rows, and scaled up. */
    private static final int SAMPLED_ROWS = 2000;

    private UnpairedRace() {}

    static void run(int size, Timer timer, PrintStream out) {
        Batch batch = new Batch();
        Timer once = new Timer(0, timer.cpuTime());
        List<Points> inputs = new ArrayList<>();
        List<int[]> paired = new ArrayList<>();
        List<List<Double>> times = new ArrayList<>();
        for (double gap : GAPS) {
            inputs.add(planes(size, gap));
            paired.add(batch.dominating(inputs.getLast(), EVEN, ODD));
            times.add(new ArrayList<>());
        }
        for (int turn = 0; turn < TURNS; turn++) {
            for (int i = 0; i < GAPS.length; i++) {
                Points points = inputs.get(i);
                times.get(i).add(once.millis("emptiness", paired.get(i), () -> batch.dominating(points, EVEN, ODD)));
            }
        }
        TimingTable table = new TimingTable(
                out, "Points with no partner, 4-d, ms", "Gap", "Pairs, about", "With no partner", "Time", "Growth");
        for (int i = 0; i < GAPS.length; i++) {
            double millis = Timer.median(times.get(i));
            table.row(
                    "gap of " + GAPS[i],
                    pairs(batch, inputs.get(i), size),
                    size / 2 - paired.get(i).length,
                    millis,
                    TimingTable.ratio(millis / Timer.median(times.getFirst())));
        }
    }

    private static long pairs(Batch batch, Points points, int size) {
        int every = Math.max(1, size / 2 / SAMPLED_ROWS);
        long[] pairs = {0};
        batch.dominancePairs(points, row -> row % (2 * every) == 0, ODD, (left, right) -> ++pairs[0] > 0);
        return pairs[0] * every;
    }

    private static Points planes(int size, double gap) {
        SplittableRandom random = new SplittableRandom(size);
        double[][] columns = new double[AXES][size];
        for (int row = 0; row < size; row++) {
            double lift = ODD.test(row) ? gap : 0;
            columns[0][row] = lift;
            for (int axis = 1; axis < AXES; axis++) {
                double value = random.nextDouble();
                columns[axis][row] = value + lift;
                columns[0][row] -= value;
            }
        }
        return Points.ofDoubles(columns);
    }
}
