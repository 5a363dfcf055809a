package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.Points;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** Each algorithm by divide and conquer and by the paper's method, on a tenth of the points and on all of them. */
final class Growth {

    private static final IntPredicate EVEN = row -> row % 2 == 0;
    private static final IntPredicate ODD = EVEN.negate();

    /** Makes, outside the timing, the call to time on some points. */
    private interface Workload extends Function<Points, Function<Batch, Object>> {}

    private final int size;
    private final Timer timer;
    private final PrintStream out;

    Growth(int size, Timer timer, PrintStream out) {
        this.size = size;
        this.timer = new Timer(timer.seconds() / 2, timer.cpuTime());
        this.out = out;
    }

    void dominance() {
        Table table = table("Dominance");
        for (int dimensions = 2; dimensions <= 4; dimensions++) {
            for (Distribution kind : Distribution.values()) {
                row(table, "skyline", kind, dimensions, points -> batch -> batch.minima(points));
            }
            for (Distribution kind : List.of(Distribution.INDEPENDENT, Distribution.FLAT)) {
                row(table, "emptiness", kind, dimensions, points -> batch -> batch.dominating(points, EVEN, ODD));
            }
            row(table, "pairs", Distribution.FLAT, dimensions, points -> batch -> pairs(batch, points));
            row(table, "any pair", Distribution.FLAT, dimensions, Growth::withoutPairs);
        }
    }

    void distance() {
        Table table = table("Distances");
        for (int dimensions = 2; dimensions <= 4; dimensions++) {
            for (Distribution kind :
                    List.of(Distribution.INDEPENDENT, Distribution.CORRELATED, Distribution.ANTI_CORRELATED)) {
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

    private Table table(String title) {
        String few = Table.format(size / 10);
        String many = Table.format(size);
        return new Table(
                out, title + ", ms", "Work", "Classic, " + few, many, "Growth", "Paper, " + few, many, "Growth");
    }

    private void row(Table table, String name, Distribution kind, int dimensions, Workload workload) {
        Function<Batch, Object> few = workload.apply(Points.ofDoubles(kind.columns(size / 10, dimensions)));
        Function<Batch, Object> many = workload.apply(Points.ofDoubles(kind.columns(size, dimensions)));
        Object fewExpected = few.apply(new Batch());
        Object manyExpected = many.apply(new Batch());
        List<Object> cells = new ArrayList<>(List.of(dimensions + "-d " + name + ", " + kind));
        for (Method method : List.of(Method.DIVIDE_AND_CONQUER, Method.PAPER)) {
            Batch batch = new Batch().withMethod(method);
            double before = timer.millis(name, fewExpected, () -> few.apply(batch));
            double after = timer.millis(name, manyExpected, () -> many.apply(batch));
            Collections.addAll(cells, before, after, Table.ratio(after / before));
        }
        table.row(cells.toArray());
    }
}
