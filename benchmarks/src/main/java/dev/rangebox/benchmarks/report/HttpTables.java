package dev.rangebox.benchmarks.report;

import dev.rangebox.benchmarks.Cell;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The results of the HTTP benchmark: its ratios, then every latency. */
final class HttpTables {
    private final Figures figures;

    HttpTables(Figures figures) {
        this.figures = figures;
    }

    String toMarkdown() {
        StringBuilder text = new StringBuilder();
        for (List<Cell> run :
                Figures.group(figures.http(cell -> true), cell -> cell.data() + cell.points() + cell.axes())) {
            Cell first = run.get(0);
            String name = "Over HTTP, " + Table.count(first.points()) + " documents, " + first.axes() + "-d";
            text.append(ratios(name, run))
                    .append(baselines(run))
                    .append(latencies(run))
                    .append(updates(run));
        }
        return text.toString();
    }

    private static List<Cell> of(List<Cell> run, String work) {
        return run.stream().filter(cell -> cell.work().equals(work)).toList();
    }

    private Table ratios(String name, List<Cell> run) {
        Table table = new Table(
                name,
                "Ratios of median times: lower is better.",
                1,
                List.of("Comparison", "Geometric mean", "Worst cell"));
        double empty = Figures.lowest(of(run, "empty"), cell -> figures.value(cell, "match-none"));
        addRatio(
                table,
                "Count, to a count that matches nothing",
                of(run, "count"),
                cell -> figures.value(cell, "explicit") / empty);
        for (String work : List.of("count", "search", "top")) {
            addRatio(
                    table,
                    "Rewritten `bool`, to the explicit query: " + work,
                    of(run, work),
                    ratio("rewritten", "explicit"));
        }
        for (String work : List.of("count", "search", "top")) {
            addRatio(
                    table,
                    "Rewritten `bool`, to `bool` with the rewrite off: " + work,
                    of(run, work),
                    ratio("rewritten", "bool"));
        }
        addRatio(table, "Bulk indexing with the box, to without", of(run, "bulk"), ratio("box", "no-box"));
        double idle = Figures.geometricMean(of(run, "no-box-search"), ratio("plugin", "no-plugin"));
        table.add("A search on an index with no box, to a node without the plugin", Table.times(idle), Table.MISSING);
        return table;
    }

    private ToDoubleFunction<Cell> ratio(String peer, String base) {
        return cell -> figures.value(cell, peer) / figures.value(cell, base);
    }

    private static void addRatio(Table table, String name, List<Cell> cells, ToDoubleFunction<Cell> ratio) {
        double mean = Figures.geometricMean(cells, ratio);
        table.add(
                name, Table.times(mean), cells.size() > 1 ? Table.times(Figures.highest(cells, ratio)) : Table.MISSING);
    }

    private Table baselines(List<Cell> run) {
        Table table = new Table("HTTP baselines", "Latencies are median / p99.", 1, List.of("Request", "Time"));
        for (Cell cell : of(run, "empty")) {
            table.add("`GET /_cluster/health`, which searches nothing, ms", latency(cell, "health"));
            table.add("A count of `match_none`, ms", latency(cell, "match-none"));
        }
        for (Cell cell : of(run, "no-box-search")) {
            table.add("A search on a small index with no box, with the plugin, ms", latency(cell, "plugin"));
            table.add("The same on a node without the plugin, ms", latency(cell, "no-plugin"));
        }
        for (Cell cell : of(run, "bulk")) {
            table.add("Bulk indexing with the box, s", Table.tenths(figures.value(cell, "box")));
            table.add("Bulk indexing without it, s", Table.tenths(figures.value(cell, "no-box")));
        }
        return table;
    }

    private Table latencies(List<Cell> run) {
        Table table = new Table(
                "HTTP latencies",
                "Milliseconds, median / p99.",
                3,
                List.of("Work", "Shape", "Hits", "`range_box`", "`bool`, rewritten", "`bool`, rewrite off"));
        for (Cell cell : run.stream().filter(Cell::asksBoxes).toList()) {
            table.add(
                    cell.work(),
                    cell.shape(),
                    Table.count(cell.hits()),
                    latency(cell, "explicit"),
                    latency(cell, "rewritten"),
                    latency(cell, "bool"));
        }
        return table;
    }

    private Table updates(List<Cell> run) {
        Table table = new Table(
                "HTTP latencies during updates",
                "Milliseconds, median / p99.",
                3,
                List.of("Work", "Shape", "Hits", "With a box", "Without"));
        for (Cell cell : run.stream().filter(Cell::asksBoxes).toList()) {
            table.add(
                    cell.work(), cell.shape(), Table.count(cell.hits()), latency(cell, "box"), latency(cell, "no-box"));
        }
        return table;
    }

    private String latency(Cell cell, String peer) {
        double median = figures.value(cell, peer);
        return Double.isNaN(median)
                ? Table.MISSING
                : String.format(Locale.ROOT, "%.2f / %.2f", median / 1000, figures.tail(cell, peer) / 1000);
    }
}
