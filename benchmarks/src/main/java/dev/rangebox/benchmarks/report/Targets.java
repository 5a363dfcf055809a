package dev.rangebox.benchmarks.report;

import static dev.rangebox.benchmarks.report.Figures.BALANCED;
import static dev.rangebox.benchmarks.report.Figures.BKD;
import static dev.rangebox.benchmarks.report.Figures.BOOL;
import static dev.rangebox.benchmarks.report.Figures.ONE;
import static dev.rangebox.benchmarks.report.Figures.UNIFORM;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.workload.Mark;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The project's targets for the balanced profile in Lucene, each beside what was measured. */
final class Targets {
    private static final double FLOOR = 0.8;
    private static final int TOP_LEAST_HITS = 100_000;

    private final Figures figures;

    Targets(Figures figures) {
        this.figures = figures;
    }

    String toMarkdown() {
        return "" + speed() + floor() + scaling() + deletions();
    }

    private static int target(String work, String data, int axes) {
        return switch (work) {
            case "collect" -> !data.equals(UNIFORM) ? 2 : axes == 2 ? 3 : 4;
            case "count" -> data.equals(UNIFORM) ? (axes == 2 ? 50 : 15) : (axes == 2 ? 10 : 5);
            default -> 10;
        };
    }

    private Table speed() {
        Table table = new Table(
                "Speed against the faster Lucene peer",
                "`balanced` on one segment: the geometric mean over shapes and sizes of how many times faster it is than"
                        + " the faster of `bool` and BKD in each cell. `top` counts boxes of 100,000 hits or more."
                        + " Targets are in brackets.",
                2,
                List.of("Work", "Data", "2-d", "3-d", "4-d"));
        for (String work : List.of("collect", "count", "top")) {
            List<Cell> cells = figures.main(cell -> cell.layout().equals(ONE)
                    && cell.work().equals(work)
                    && (!work.equals("top") || cell.hits() >= TOP_LEAST_HITS));
            for (List<Cell> group : Figures.group(cells, Cell::data)) {
                String data = group.get(0).data();
                List<String> row = new ArrayList<>(List.of(work, data));
                for (int axes : List.of(2, 3, 4)) {
                    List<Cell> own =
                            group.stream().filter(cell -> cell.axes() == axes).toList();
                    double mean = Figures.geometricMean(own, cell -> figures.speedup(cell, BALANCED));
                    int target = target(work, data, axes);
                    row.add(
                            axes > 3
                                    ? Table.times(mean)
                                    : Table.judged(Table.times(mean), mean >= target, target + "×"));
                }
                table.add(row);
            }
        }
        return table;
    }

    private String floor() {
        ToDoubleFunction<Cell> speedup = cell -> figures.speedup(cell, BALANCED, BOOL);
        List<Cell> cells = figures.lucene(cell -> cell.asksBoxes() && Double.isFinite(speedup.applyAsDouble(cell)));
        List<Cell> slow = cells.stream()
                .filter(cell -> speedup.applyAsDouble(cell) < FLOOR)
                .sorted(Comparator.comparingDouble(speedup))
                .toList();
        String heading = "Cells below " + FLOOR + "× of `bool`";
        if (slow.isEmpty() && !cells.isEmpty()) {
            String lowest = Table.times(Figures.lowest(cells, speedup));
            return "## " + heading + "\n\nNone of " + cells.size() + ". The lowest is " + lowest + ".\n\n";
        }
        Table table = new Table(
                heading,
                slow.size() + " of " + cells.size() + " cells, where the target is none. Microseconds a query.",
                3,
                List.of("Index", "Work", "Shape", "Hits", "`bool`", "`balanced`", "Speed"));
        for (Cell cell : slow) {
            table.add(
                    CellTables.indexName(cell),
                    cell.work(),
                    cell.shape(),
                    Table.count(cell.hits()),
                    Table.number(figures.value(cell, BOOL)),
                    Table.number(figures.value(cell, BALANCED)),
                    Table.times(speedup.applyAsDouble(cell)));
        }
        return table.toString();
    }

    private Table scaling() {
        Table table = new Table(
                "Ten times the points",
                "How many times longer the same work takes on the largest uniform index than on one a tenth its size, at"
                        + " the same number of hits. A build is indexing and merging. Targets are in brackets.",
                2,
                List.of("Work", "Axes", "`balanced`, mean", "`balanced`, worst cell", "`bool`, mean", "BKD, mean"));
        List<Cell> cells = figures.main(cell -> cell.data().equals(UNIFORM)
                && cell.layout().equals(ONE)
                && (cell.asksBoxes() || cell.work().equals("index")));
        for (List<Cell> group : Figures.group(cells, cell -> cell.work() + cell.axes())) {
            Cell first = group.get(0);
            int target = first.asksBoxes() ? 4 : 13;
            double worst = Figures.highest(group, growth(BALANCED));
            table.add(
                    first.asksBoxes() ? first.work() : "build",
                    first.axes() + "-d",
                    Table.times(Figures.geometricMean(group, growth(BALANCED))),
                    Table.judged(Table.times(worst), worst <= target, target + "×"),
                    Table.times(Figures.geometricMean(group, growth(BOOL))),
                    Table.times(Figures.geometricMean(group, growth(BKD))));
        }
        return table;
    }

    private ToDoubleFunction<Cell> growth(String peer) {
        ToDoubleFunction<Cell> time = cell ->
                figures.value(cell, peer) + (cell.asksBoxes() ? 0 : figures.value(cell.withWork("merge"), peer));
        return cell -> time.applyAsDouble(cell) / time.applyAsDouble(cell.withPoints(cell.points() / 10));
    }

    private Table deletions() {
        Table table = new Table(
                "Counts with deletions",
                "`balanced` on twenty segments with 5% deleted, as geometric means over the shapes. The work should follow"
                        + " the smaller of the hits and the deleted documents; the last column divides by that.",
                1,
                List.of("Index", "Hits", "Count, µs", "Collect, µs", "Count, ns for each"));
        List<Cell> cells = figures.main(
                cell -> cell.work().equals("count") && !cell.layout().equals(ONE) && cell.hits() >= TOP_LEAST_HITS);
        for (List<Cell> group : Figures.group(cells, cell -> CellTables.indexName(cell) + cell.hits())) {
            ToDoubleFunction<Cell> count = cell -> figures.value(cell, BALANCED);
            ToDoubleFunction<Cell> each = cell -> count.applyAsDouble(cell)
                    * 1000
                    / Math.min((double) figures.found(cell), cell.points() * Mark.DELETED.share());
            table.add(
                    CellTables.indexName(group.get(0)),
                    Table.count(group.get(0).hits()),
                    Table.number(Figures.geometricMean(group, count)),
                    Table.number(Figures.geometricMean(group, cell -> count.applyAsDouble(cell.withWork("collect")))),
                    Table.number(Figures.geometricMean(group, each)));
        }
        return table;
    }
}
