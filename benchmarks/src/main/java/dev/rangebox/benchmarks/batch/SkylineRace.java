package dev.rangebox.benchmarks.batch;

import dev.rangebox.batch.Batch;
import dev.rangebox.batch.Method;
import dev.rangebox.batch.Points;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import ru.ifmo.nds.BestOrderSort;
import ru.ifmo.nds.CornerSort;
import ru.ifmo.nds.DeductiveSort;
import ru.ifmo.nds.DominanceTree;
import ru.ifmo.nds.ENS;
import ru.ifmo.nds.FilterSort;
import ru.ifmo.nds.JensenFortinBuzdalov;
import ru.ifmo.nds.NonDominatedSorting;
import ru.ifmo.nds.NonDominatedSortingFactory;

/**
 * The skyline, beside sort-filter-skyline and the non-dominated sorting library asked for its first front only.
 *
 * <p>The library's methods run heats on a 64th and an 8th of the points, and the best three meet on all of them. Making
 * its work space and its arrays of rows is not timed. The methods that need quadratic memory are left out.
 */
final class SkylineRace {
    private record Entry(String name, NonDominatedSortingFactory factory, double millis) {
        Entry(String name, NonDominatedSortingFactory factory) {
            this(name, factory, 0);
        }
    }

    private SkylineRace() {}

    private static List<Entry> library() {
        return List.of(
                new Entry("Jensen, Fenwick", JensenFortinBuzdalov.getFenwickSweepImplementation(1)),
                new Entry("Jensen, vEB", JensenFortinBuzdalov.getVanEmdeBoasImplementation()),
                new Entry("Jensen, vEB, ENS", JensenFortinBuzdalov.getVanEmdeBoasHybridENSImplementation()),
                new Entry("Jensen, vEB, NDT", JensenFortinBuzdalov.getVanEmdeBoasHybridNDTImplementation(8)),
                new Entry("Jensen, tree, ENS", JensenFortinBuzdalov.getRedBlackTreeSweepHybridENSImplementation(1)),
                new Entry("Jensen, tree, NDT", JensenFortinBuzdalov.getRedBlackTreeSweepHybridNDTImplementation(8, 1)),
                new Entry("ENS-SS", ENS.getENS_SS()),
                new Entry("ENS-BS", ENS.getENS_BS()),
                new Entry("ENS-NDT", ENS.getENS_NDT(8)),
                new Entry("ENS-NDT, one tree", ENS.getENS_NDT_OneTree(8)),
                new Entry("ENS-NDT, arrays", ENS.getENS_NDT_Arrays()),
                new Entry("best order", BestOrderSort.getImprovedImplementation()),
                new Entry("corner", CornerSort.getInstance()),
                new Entry("deductive", DeductiveSort.getInstance()),
                new Entry("filter", FilterSort.getInstance()),
                new Entry("dominance tree", DominanceTree.getPresortInsertion(true, true)));
    }

    static void run(int size, Timer timer, PrintStream out) {
        TimingTable table = new TimingTable(
                out,
                "Skyline of " + TimingTable.format(size) + " points, ms",
                "Points",
                "Skyline",
                "Default",
                "Paper",
                "Sort-filter",
                "Library",
                "Its best method",
                "Speed-up");
        List<Double> ratios = new ArrayList<>();
        for (int dimensions = 3; dimensions <= 4; dimensions++) {
            for (PointDistribution kind : List.of(
                    PointDistribution.INDEPENDENT, PointDistribution.CORRELATED, PointDistribution.ANTI_CORRELATED)) {
                double[][] columns = kind.columns(size, dimensions);
                int[] expected = SortFilterSkyline.minima(columns);
                Batch paper = new Batch().withMethod(Method.PAPER);
                double ours =
                        timer.millis("the default", expected, () -> new Batch().minima(Points.ofDoubles(columns)));
                double cuttings =
                        timer.millis("the paper's method", expected, () -> paper.minima(Points.ofDoubles(columns)));
                double filter = timer.millis("sort-filter", expected, () -> SortFilterSkyline.minima(columns));
                Timer brief = new Timer(timer.seconds() / 16, timer.cpuTime());
                List<Entry> field = heat(library(), columns, size / 64, 8, brief);
                field = heat(field, columns, size / 8, 3, brief);
                Entry best = heat(field, columns, size, 1, timer).get(0);
                double ratio = Math.min(filter, best.millis()) / ours;
                ratios.add(ratio);
                table.row(
                        dimensions + "-d " + kind,
                        expected.length,
                        ours,
                        cuttings,
                        filter,
                        best.millis(),
                        best.name(),
                        TimingTable.ratio(ratio));
            }
        }
        table.geometricMean(ratios);
    }

    /** The fastest few on the leading points. */
    private static List<Entry> heat(List<Entry> field, double[][] columns, int size, int places, Timer timer) {
        double[][] rows = new double[size][columns.length];
        for (int row = 0; row < size; row++) {
            for (int axis = 0; axis < columns.length; axis++) {
                rows[row][axis] = columns[axis][row];
            }
        }
        double[][] leading = Arrays.stream(columns)
                .map(column -> Arrays.copyOf(column, size))
                .toArray(double[][]::new);
        int[] expected = new Batch().minima(Points.ofDoubles(leading));
        int[] fronts = new int[size];
        List<Entry> results = new ArrayList<>();
        for (Entry entry : field) {
            try (NonDominatedSorting sorting = entry.factory().getInstance(size, columns.length)) {
                double millis = timer.millis(entry.name(), expected, () -> {
                    sorting.sort(rows, fronts, 0);
                    return IntStream.range(0, size)
                            .filter(row -> fronts[row] == 0)
                            .toArray();
                });
                results.add(new Entry(entry.name(), entry.factory(), millis));
            }
        }
        results.sort(Comparator.comparingDouble(Entry::millis));
        return results.subList(0, places);
    }
}
