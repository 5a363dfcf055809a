package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.Points;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Each algorithm by divide and conquer and by the paper's method, on a tenth of the points and on all of them.
 *
 * <p>The two sizes take turns, so that a machine whose speed drifts slows both alike. Every call has a new seed, and
 * must give the same answer as the first.
 */
final class Growth {
    private static final int MOST_TURNS = 5;
    private static final List<PointDistribution> USUAL =
            List.of(PointDistribution.INDEPENDENT, PointDistribution.CORRELATED, PointDistribution.ANTI_CORRELATED);
    private static final IntPredicate EVEN = row -> row % 2 == 0;
    private static final IntPredicate ODD = EVEN.negate();

    /** Makes, outside the timing, the call to time on some points. */
    private interface Workload extends Function<Points, Function<Batch, Object>> {}

    /** One input, with the first answer that any method gave for it. */
    private final class Case {
        private final Function<Batch, Object> call;
        private @Nullable Object expected;
        private long seed;

        Case(Function<Batch, Object> call) {
            this.call = call;
        }

        double millis(String name, Method method) {
            Batch batch = new Batch().withMethod(method);
            return turn.millis(name, true, () -> {
                Object answer = call.apply(batch.withSeed(seed++));
                expected = expected == null ? answer : expected;
                return Objects.deepEquals(expected, answer);
            });
        }
    }

    private final int size;
    private final Timer timer;
    private final Timer turn;
    private final PrintStream out;

    Growth(int size, Timer timer, PrintStream out) {
        this.size = size;
        this.timer = timer;
        this.turn = new Timer(timer.seconds() / 16, timer.cpuTime());
        this.out = out;
    }

    void dominance() {
        TimingTable table = table("Dominance");
        for (int dimensions = 2; dimensions <= 4; dimensions++) {
            for (PointDistribution kind : PointDistribution.values()) {
                row(table, "skyline", kind, dimensions, points -> batch -> batch.minima(points));
            }
            for (PointDistribution kind : PointDistribution.values()) {
                row(table, "emptiness", kind, dimensions, points -> batch -> batch.dominating(points, EVEN, ODD));
            }
            row(table, "pairs", PointDistribution.FLAT, dimensions, points -> batch -> pairs(batch, points));
            row(table, "any pair", PointDistribution.FLAT, dimensions, Growth::withoutPairs);
        }
        for (Boxes.Kind kind : Boxes.Kind.values()) {
            row(table, "enclosure, " + kind, new Boxes(kind, size / 10)::enclosers, new Boxes(kind, size)::enclosers);
        }
    }

    void distance() {
        TimingTable table = table("Distances");
        for (int dimensions = 2; dimensions <= 4; dimensions++) {
            for (PointDistribution kind : USUAL) {
                row(table, "closest pair", kind, dimensions, points -> batch -> batch.closestPair(points, EVEN, ODD));
                row(
                        table,
                        "spanning tree",
                        kind,
                        dimensions,
                        points -> batch -> batch.spanningTree(points).weight());
            }
        }
    }

    private static long pairs(Batch batch, Points points) {
        long[] checksum = {0};
        batch.dominancePairs(points, row -> true, row -> true, (left, right) -> {
            checksum[0] += Boxes.share(left) * (2L * right + 1);
            return true;
        });
        return checksum[0];
    }

    /** The hard case of the yes-or-no test: the answer is no, and only just. */
    private static Function<Batch, Object> withoutPairs(Points points) {
        BitSet paired = new BitSet();
        for (int row : new Batch().dominating(points, EVEN, ODD)) {
            paired.set(row);
        }
        return batch -> batch.anyDominance(points, EVEN, ODD.and(row -> !paired.get(row)));
    }

    private TimingTable table(String title) {
        String few = TimingTable.format(size / 10);
        String many = TimingTable.format(size);
        return new TimingTable(
                out, title + ", ms", "Work", "Classic, " + few, many, "Growth", "Paper, " + few, many, "Growth");
    }

    private void row(TimingTable table, String name, PointDistribution kind, int dimensions, Workload workload) {
        row(
                table,
                dimensions + "-d " + name + ", " + kind,
                workload.apply(Points.ofDoubles(kind.columns(size / 10, dimensions))),
                workload.apply(Points.ofDoubles(kind.columns(size, dimensions))));
    }

    private void row(TimingTable table, String name, Function<Batch, Object> onFew, Function<Batch, Object> onMany) {
        Case few = new Case(onFew);
        Case many = new Case(onMany);
        List<Object> cells = new ArrayList<>(List.of(name));
        for (Method method : List.of(Method.DIVIDE_AND_CONQUER, Method.PAPER)) {
            // Two turns on the small input warm the code up.
            few.millis(name, method);
            few.millis(name, method);
            List<Double> before = new ArrayList<>();
            List<Double> after = new ArrayList<>();
            double end = timer.nowMillis() + 3000 * timer.seconds();
            do {
                before.add(few.millis(name, method));
                after.add(many.millis(name, method));
            } while (after.size() < MOST_TURNS && timer.nowMillis() < end);
            double small = Timer.median(before);
            double large = Timer.median(after);
            Collections.addAll(cells, small, large, TimingTable.ratio(large / small));
        }
        table.row(cells.toArray());
    }
}
