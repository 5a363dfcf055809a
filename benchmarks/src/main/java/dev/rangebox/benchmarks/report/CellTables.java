package dev.rangebox.benchmarks.report;

import dev.rangebox.benchmarks.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every query time that was measured in Lucene: a table for each index, a column for each work. */
final class CellTables {
    private static final List<String> PEERS =
            Stream.concat(Figures.RIVALS.stream(), Figures.PROFILES.stream()).toList();

    private CellTables() {}

    static String indexName(Cell cell) {
        return Table.count(cell.points()) + " " + cell.data() + ", " + cell.axes() + "-d"
                + (cell.layout().equals(Figures.ONE) ? "" : ", " + Figures.layoutName(cell));
    }

    static String toMarkdown(Figures figures) {
        return Figures.group(figures.lucene(Cell::asksBoxes), CellTables::indexName).stream()
                .map(index -> table(figures, index).toString())
                .collect(Collectors.joining());
    }

    private static Table table(Figures figures, List<Cell> index) {
        List<String> works = index.stream().map(Cell::work).distinct().toList();
        List<String> columns = new ArrayList<>(List.of("Shape", "Hits"));
        List<List<String>> peers = new ArrayList<>();
        for (String work : works) {
            List<String> ran = PEERS.stream()
                    .filter(peer ->
                            Figures.measured(index, cell -> figures.value(cell.withWork(work), peer)).length > 0)
                    .toList();
            peers.add(ran);
            columns.add(work + ": " + String.join(" / ", ran));
        }
        Table table = new Table(indexName(index.get(0)), "", 1, columns);
        for (List<Cell> boxes : Figures.group(index, cell -> cell.shape() + cell.hits())) {
            Cell first = boxes.get(0);
            List<String> row = new ArrayList<>(List.of(first.shape(), Table.count(figures.found(first))));
            for (int i = 0; i < works.size(); i++) {
                row.add(times(figures, first.withWork(works.get(i)), peers.get(i)));
            }
            table.add(row);
        }
        return table;
    }

    /** The peers' times, with the least in bold. */
    private static String times(Figures figures, Cell cell, List<String> peers) {
        List<Double> times =
                peers.stream().map(peer -> figures.value(cell, peer)).toList();
        double least =
                times.stream().filter(Double::isFinite).min(Double::compare).orElse(Double.NaN);
        if (Double.isNaN(least)) {
            return Table.MISSING;
        }
        return times.stream()
                .map(time -> time <= least ? "**" + Table.number(time) + "**" : Table.number(time))
                .collect(Collectors.joining(" / "));
    }
}
