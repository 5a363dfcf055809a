package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Method;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Enclosure pairs, beside building an index and asking it once for each rectangle.
 *
 * <p>The peers get their queries in runs of near neighbours, for the sake of their caches, and that order is not timed.
 * A peer that has not finished in five times the usual allowance is stopped, and its time for the queries is scaled up
 * from the random runs that it did answer. Such a time is marked with a tilde.
 */
final class EnclosureRace {
    private static final int RUN = 256;

    private record Result(double millis, boolean scaled) {
        @Override
        public String toString() {
            return (scaled ? "~" : "") + TimingTable.format(millis);
        }
    }

    private EnclosureRace() {}

    static void run(int size, Timer timer, PrintStream out) {
        TimingTable table = new TimingTable(
                out,
                "Enclosure pairs of " + TimingTable.format(size) + " rectangles, build included, ms",
                "Rectangles",
                "Pairs",
                "Default",
                "Paper",
                "STRtree",
                "BKD",
                "Speed-up");
        List<Double> ratios = new ArrayList<>();
        for (Boxes.Kind kind : Boxes.Kind.values()) {
            // A tenth of the size first, to warm everything up.
            race(new Boxes(kind, size / 10), new Timer(timer.seconds() / 4, timer.cpuTime()), new ArrayList<>());
            List<Object> cells = new ArrayList<>(List.of(kind));
            ratios.add(race(new Boxes(kind, size), timer, cells));
            table.row(cells.toArray());
        }
        table.geometricMean(ratios);
    }

    private static double race(Boxes boxes, Timer timer, List<Object> cells) {
        long[] expected = boxes.enclosers(new Batch());
        List<int[]> runs = runs(boxes);
        Result tree = peer(EnclosurePeers::strTree, boxes, runs, expected, timer);
        Result bkd = peer(EnclosurePeers::bkd, boxes, runs, expected, timer);
        double ours = timer.millis("the default", expected, () -> boxes.enclosers(new Batch()));
        double paper = timer.millis(
                "the paper's method", expected, () -> boxes.enclosers(new Batch().withMethod(Method.PAPER)));
        double ratio = Math.min(tree.millis(), bkd.millis()) / ours;
        Collections.addAll(cells, Boxes.pairs(expected), ours, paper, tree, bkd, TimingTable.ratio(ratio));
        return ratio;
    }

    private static List<int[]> runs(Boxes boxes) {
        long strip = (1L << 30) / (long) Math.sqrt(1.0 + (double) boxes.size / RUN);
        List<Integer> order = IntStream.range(0, boxes.size)
                .boxed()
                .sorted(Comparator.comparingLong(row -> (boxes.minX[row] / strip) << 32 | boxes.minY[row]))
                .toList();
        List<int[]> runs = new ArrayList<>();
        for (int from = 0; from < boxes.size; from += RUN) {
            runs.add(order.subList(from, Math.min(boxes.size, from + RUN)).stream()
                    .mapToInt(row -> row)
                    .toArray());
        }
        Collections.shuffle(runs, new Random(1));
        return runs;
    }

    private static Result peer(
            Function<Boxes, IntToLongFunction> build, Boxes boxes, List<int[]> runs, long[] expected, Timer timer) {
        System.gc();
        double start = timer.nowMillis();
        IntToLongFunction index = build.apply(boxes);
        double built = timer.nowMillis();
        int answered = 0;
        for (int[] run : runs) {
            for (int row : run) {
                if (index.applyAsLong(row) != expected[row]) {
                    throw new IllegalStateException("a peer found other boxes around box " + row);
                }
            }
            answered += run.length;
            if (timer.nowMillis() - built > Math.max(200, 5000 * timer.seconds())) {
                break;
            }
        }
        return new Result(built - start + (timer.nowMillis() - built) * boxes.size / answered, answered < boxes.size);
    }
}
