package dev.rangebox.benchmarks.report;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Results by cell and peer. Of two for the same place, the later counts. What was not measured is NaN. */
final class Figures {
    static final String BOOL = "bool";
    static final String BKD = "bkd";
    static final String BALANCED = "balanced";
    static final String UNIFORM = "uniform";
    static final String ONE = "one";
    static final String COLD = "-cold";
    static final List<String> PROFILES = List.of("compact", BALANCED, "guaranteed");
    static final List<String> RIVALS = List.of(BOOL, BKD, "bkd-count", "phtree");

    private static final List<String> SECOND_UNITS = List.of(Result.TAIL_MICROS, Result.WAITS);

    private final Map<Cell, Map<String, Result>> results = new LinkedHashMap<>();
    private final Map<Cell, Map<String, Result>> tails = new LinkedHashMap<>();

    Figures(List<Result> all) {
        for (Result result : all) {
            (SECOND_UNITS.contains(result.unit()) ? tails : results)
                    .computeIfAbsent(result.cell(), cell -> new LinkedHashMap<>())
                    .put(result.peer(), result);
        }
    }

    /** The cells that were measured in Lucene, in the order of the files. */
    List<Cell> lucene(Predicate<Cell> filter) {
        return cells(filter.and(
                cell -> !cell.layout().equals(Cell.HTTP) && !cell.layout().endsWith(COLD)));
    }

    /** The cells in which pages were counted. */
    List<Cell> cold() {
        return cells(cell -> cell.layout().endsWith(COLD));
    }

    /** A layout, with its store if that is not the usual one, in words. */
    static String layoutName(Cell cell) {
        String layout = switch (cell.layout().split("-", -1)[0]) {
            case "twenty" -> "twenty segments, 5% deleted";
            case "deleted" -> "one segment, 5% deleted";
            default -> "one segment";
        };
        return layout + (cell.layout().endsWith("-niofs") ? ", `niofs`" : "");
    }

    List<Cell> http(Predicate<Cell> filter) {
        return cells(filter.and(cell -> cell.layout().equals(Cell.HTTP)));
    }

    private List<Cell> cells(Predicate<Cell> filter) {
        return results.keySet().stream().filter(filter).toList();
    }

    /** Lucene's cells at the largest size of their data set, without the shape that has an open axis. */
    List<Cell> main(Predicate<Cell> filter) {
        Map<String, Integer> largest = new LinkedHashMap<>();
        lucene(cell -> true).forEach(cell -> largest.merge(cell.data(), cell.points(), Math::max));
        return lucene(filter.and(cell -> cell.points() == largest.getOrDefault(cell.data(), 0)
                && !cell.shape().equals("open")));
    }

    double value(Cell cell, String peer) {
        return valueIn(results, cell, peer);
    }

    /** The 99th percentile where {@link #value} is the median, and the waits where that is the pages. */
    double tail(Cell cell, String peer) {
        return valueIn(tails, cell, peer);
    }

    private static double valueIn(Map<Cell, Map<String, Result>> source, Cell cell, String peer) {
        Result result = source.getOrDefault(cell, Map.of()).get(peer);
        return result == null ? Double.NaN : result.value();
    }

    long found(Cell cell) {
        return results.getOrDefault(cell, Map.of()).values().stream()
                .mapToLong(Result::found)
                .max()
                .orElse(0);
    }

    /** How many times faster a profile is than a peer. */
    double speedup(Cell cell, String profile, String peer) {
        return value(cell, peer) / value(cell, profile);
    }

    /** How many times faster a profile is than the faster of {@code bool} and BKD; NaN unless both ran. */
    double speedup(Cell cell, String profile) {
        return Math.min(speedup(cell, profile, BOOL), speedup(cell, profile, BKD));
    }

    /** The figure of each cell that has one. */
    static double[] measured(Collection<Cell> cells, ToDoubleFunction<Cell> figure) {
        return cells.stream().mapToDouble(figure).filter(Double::isFinite).toArray();
    }

    static double geometricMean(Collection<Cell> cells, ToDoubleFunction<Cell> figure) {
        double[] logs = measured(cells, cell -> Math.log(figure.applyAsDouble(cell)));
        return Math.exp(Arrays.stream(logs).average().orElse(Double.NaN));
    }

    static double highest(Collection<Cell> cells, ToDoubleFunction<Cell> figure) {
        return Arrays.stream(measured(cells, figure)).max().orElse(Double.NaN);
    }

    static double lowest(Collection<Cell> cells, ToDoubleFunction<Cell> figure) {
        return -highest(cells, cell -> -figure.applyAsDouble(cell));
    }

    /** Groups cells, keeping their order. */
    static Collection<List<Cell>> group(List<Cell> cells, Function<Cell, Object> key) {
        Map<Object, List<Cell>> groups = new LinkedHashMap<>();
        cells.forEach(cell ->
                groups.computeIfAbsent(key.apply(cell), k -> new ArrayList<>()).add(cell));
        return groups.values();
    }
}
