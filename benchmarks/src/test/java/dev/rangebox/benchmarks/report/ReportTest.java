package dev.rangebox.benchmarks.report;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Result;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks the report's arithmetic on made-up figures. */
class ReportTest {
    private final List<Result> results = new ArrayList<>();

    private void add(int points, String work, String shape, double bool, double bkd, double balanced) {
        Cell cell = new Cell("uniform", points, 2, "one", work, shape, 10);
        results.add(new Result(cell, "bool", bool, Result.MICROS, 10, 1));
        results.add(new Result(cell, "bkd", bkd, Result.MICROS, 10, 1));
        results.add(new Result(cell, "balanced", balanced, Result.MICROS, 10, 1));
    }

    private void assertReported(String expected) {
        String markdown = new Headlines(new Figures(results)).toMarkdown();
        assertTrue(markdown.contains(expected), markdown);
    }

    @Test
    void aHeadlineIsTheGeometricMeanAgainstTheFasterPeerOfEachCell() {
        add(1000, "collect", "square", 500, 20, 10);
        add(1000, "collect", "slab", 80, 900, 10);
        add(1000, "count", "slab", 490, 900, 10);
        add(100, "collect", "slab", 1, 1, 2);
        assertReported("| collect | uniform | one segment | 4.0× |");
        assertReported("| count | uniform | one segment | 49× |");
        assertReported("| collect | 2-d | 5.0× | 5.0× |");
    }

    @Test
    void aSlowCellIsListedUntilALaterFigureReplacesIt() {
        add(1000, "rare", "thin", 70, 900, 100);
        add(1000, "rare", "slab", 95, 900, 100);
        assertReported("1 of 2 cells");
        assertReported("| 1,000 uniform, 2-d | rare | thin | 10 | 70 | 100 | 0.70× |");
        add(1000, "rare", "thin", 70, 900, 50);
        assertReported("None of 2. The lowest is 0.95×.");
    }
}
