package dev.rangebox.benchmarks.report;

import static dev.rangebox.benchmarks.report.Figures.BALANCED;
import static dev.rangebox.benchmarks.report.Figures.BKD;
import static dev.rangebox.benchmarks.report.Figures.BOOL;
import static dev.rangebox.benchmarks.report.Figures.ONE;

import dev.rangebox.benchmarks.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Means over the cells: against each peer, for the other workloads, and for each profile. */
final class Overview {
    private static final List<String> MAIN_WORK = List.of("collect", "count", "top");

    private final Figures figures;

    Overview(Figures figures) {
        this.figures = figures;
    }

    String toMarkdown() {
        return "" + peers() + otherWork() + profiles();
    }

    private Table peers() {
        Table table = new Table(
                "Speed against each peer",
                "`balanced` on one segment: geometric means over the data sets, shapes and sizes where both ran.",
                2,
                List.of("Work", "Axes", "`bool`", "BKD", "BKD with subtree counts", "PH-tree"));
        List<Cell> cells = figures.main(cell -> cell.layout().equals(ONE) && MAIN_WORK.contains(cell.work()));
        for (List<Cell> group : Figures.group(cells, cell -> cell.work() + cell.axes())) {
            List<String> row =
                    new ArrayList<>(List.of(group.get(0).work(), group.get(0).axes() + "-d"));
            for (String peer : Figures.RIVALS) {
                row.add(Table.times(Figures.geometricMean(group, cell -> figures.speedup(cell, BALANCED, peer))));
            }
            table.add(row);
        }
        return table;
    }

    private Table otherWork() {
        Table table = new Table(
                "Other workloads",
                "`balanced`: geometric means over data sets, shapes and sizes, and the cell that does worst.",
                2,
                List.of("Work", "Axes", "Against the faster peer", "Against `bool`", "Worst against `bool`"));
        List<Cell> cells = new ArrayList<>(figures.main(cell -> cell.asksBoxes() && !MAIN_WORK.contains(cell.work())));
        cells.addAll(figures.lucene(cell -> cell.shape().equals("open")));
        for (List<Cell> group : Figures.group(cells, cell -> workName(cell) + cell.axes())) {
            table.add(
                    workName(group.get(0)),
                    group.get(0).axes() + "-d",
                    Table.times(Figures.geometricMean(group, cell -> figures.speedup(cell, BALANCED))),
                    Table.times(Figures.geometricMean(group, cell -> figures.speedup(cell, BALANCED, BOOL))),
                    Table.times(Figures.lowest(group, cell -> figures.speedup(cell, BALANCED, BOOL))));
        }
        return table;
    }

    private static String workName(Cell cell) {
        String work = switch (cell.work()) {
            case "rare", "common" -> "join with a " + cell.work() + " term";
            case "search" -> "ten-hit search";
            default -> cell.work();
        };
        return work
                + (cell.layout().equals(ONE) ? "" : ", " + Figures.layoutName(cell))
                + (cell.shape().equals("open") ? ", one axis open" : "");
    }

    private Table profiles() {
        Table table = new Table(
                "Size, build time and speed of each profile",
                "Every byte of a one-segment index that holds only the field. Indexing flushes twenty segments; merging"
                        + " makes them one. Speeds are geometric means against the faster Lucene peer.",
                2,
                List.of("Points", "Field", "Bytes a point", "Index, s", "Merge, s", "Collect", "Count", "`top`"));
        for (Cell size : figures.lucene(cell -> cell.work().equals("size"))) {
            for (String peer :
                    Stream.concat(Stream.of(BKD), Figures.PROFILES.stream()).toList()) {
                List<String> row = new ArrayList<>();
                row.add(Table.count(size.points()) + " " + size.data() + ", " + size.axes() + "-d");
                row.add(peer.equals(BKD) ? "BKD" : "`" + peer + "`");
                for (String work : List.of("size", "index", "merge")) {
                    row.add(Table.tenths(figures.value(size.withWork(work), peer)));
                }
                MAIN_WORK.forEach(work -> row.add(peer.equals(BKD) ? Table.MISSING : speed(size, work, peer)));
                table.add(row);
            }
        }
        return table;
    }

    private String speed(Cell index, String work, String profile) {
        List<Cell> cells = figures.lucene(cell -> cell.work().equals(work)
                && !cell.shape().equals("open")
                && CellTables.indexName(cell).equals(CellTables.indexName(index)));
        return Table.times(Figures.geometricMean(cells, cell -> figures.speedup(cell, profile)));
    }
}
