package dev.rangebox.benchmarks.report;

import static dev.rangebox.benchmarks.report.Figures.BALANCED;
import static dev.rangebox.benchmarks.report.Figures.BKD;
import static dev.rangebox.benchmarks.report.Figures.BOOL;
import static dev.rangebox.benchmarks.report.Figures.ONE;
import static dev.rangebox.benchmarks.report.Figures.UNIFORM;

import dev.rangebox.benchmarks.Cell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The main figures of the balanced profile in Lucene. */
final class Headlines {
    /** A cell that runs at less than this share of the speed of {@code bool} is listed. */
    private static final double FLOOR = 0.9;

    private static final int TOP_LEAST_HITS = 100_000;

    private final Figures figures;

    Headlines(Figures figures) {
        this.figures = figures;
    }

    String toMarkdown() {
        return "" + speed() + floor() + scaling() + pages();
    }

    private Table speed() {
        Table table = new Table(
                "Speed against the faster Lucene peer",
                "`balanced`: the geometric mean over shapes and sizes of how many times faster it is than the faster of"
                        + " `bool` and BKD in each cell. `top` counts boxes of 100,000 hits or more.",
                3,
                List.of("Work", "Data", "Index", "2-d", "3-d", "4-d"));
        for (String work : List.of("collect", "count", "top")) {
            List<Cell> cells = figures.main(
                    cell -> cell.work().equals(work) && (!work.equals("top") || cell.hits() >= TOP_LEAST_HITS));
            for (List<Cell> group : Figures.group(cells, cell -> cell.data() + cell.layout())) {
                List<String> row =
                        new ArrayList<>(List.of(work, group.get(0).data(), Figures.layoutName(group.get(0))));
                for (int axes : List.of(2, 3, 4)) {
                    List<Cell> own =
                            group.stream().filter(cell -> cell.axes() == axes).toList();
                    row.add(Table.times(Figures.geometricMean(own, cell -> figures.speedup(cell, BALANCED))));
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
                slow.size() + " of " + cells.size() + " cells. Microseconds a query.",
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
                        + " the same number of hits. A build is indexing and merging.",
                2,
                List.of("Work", "Axes", "`balanced`, mean", "`balanced`, worst cell", "`bool`, mean", "BKD, mean"));
        List<Cell> cells = figures.main(cell -> cell.data().equals(UNIFORM)
                && cell.layout().equals(ONE)
                && (cell.asksBoxes() || cell.work().equals("index")));
        for (List<Cell> group : Figures.group(cells, cell -> cell.work() + cell.axes())) {
            Cell first = group.get(0);
            double worst = Figures.highest(group, growth(BALANCED));
            table.add(
                    first.asksBoxes() ? first.work() : "build",
                    first.axes() + "-d",
                    Table.times(Figures.geometricMean(group, growth(BALANCED))),
                    Table.times(worst),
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

    private Table pages() {
        Table table = new Table(
                "A cold page cache",
                "The pages of 4 kB that one query reads, and its waits for the disk, as geometric means over"
                        + " the shapes.",
                2,
                List.of("Index", "Work", "Hits", "`bool`", "BKD", "`balanced`"));
        for (List<Cell> group :
                Figures.group(figures.cold(), cell -> CellTables.indexName(cell) + cell.work() + cell.hits())) {
            Cell first = group.get(0);
            List<String> row =
                    new ArrayList<>(List.of(CellTables.indexName(first), first.work(), Table.count(first.hits())));
            for (String peer : List.of(BOOL, BKD, BALANCED)) {
                row.add(Table.number(Figures.geometricMean(group, cell -> figures.value(cell, peer))) + " / "
                        + Table.number(Figures.geometricMean(group, cell -> figures.tail(cell, peer))));
            }
            table.add(row);
        }
        return table;
    }
}
