package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The example in docs/batch.md. */
class ManualTest {
    @Test
    void theExampleGivesWhatItsCommentsSay() {
        long[] prices = {90, 120, 80, 150, 125};
        double[] ratings = {4.1, 4.6, 3.5, 4.5, 4.6};
        Batch batch = new Batch();

        // Low price and high rating: rows 0, 1 and 2 are unbeaten.
        Points hotels =
                Points.of(5, Column.ofLongs(prices), Column.ofDoubles(ratings).reversed());
        int[] skyline = batch.minima(hotels);

        // Box 0 encloses box 1. The consumer returns false to stop.
        Points min = Points.ofLongs(new long[] {0, 2, 8}, new long[] {0, 2, 8});
        Points max = Points.ofLongs(new long[] {9, 5, 12}, new long[] {9, 5, 12});
        List<String> pairs = new ArrayList<>();
        batch.enclosurePairs(min, max, row -> true, row -> true, (outer, inner) -> pairs.add(outer + ">" + inner));

        // Row 1 is the nearest to row 2, at a distance of 6. The tree weighs 8.
        Edge nearest = batch.closestPair(min, row -> row < 2, row -> row == 2).orElseThrow();
        SpanningTree tree = batch.spanningTree(min);

        assertArrayEquals(new int[] {0, 1, 2}, skyline);
        assertEquals(List.of("0>1"), pairs);
        assertEquals(new Edge(1, 2, 6L), nearest);
        assertEquals(8L, tree.weight());
    }

    @Test
    void theManualShowsThatCode() throws IOException {
        String manual = Files.readString(Path.of("../docs/batch.md"));
        int start = manual.indexOf("```java") + "```java".length();
        String example = manual.substring(start, manual.indexOf("```", start));
        String source = Files.readString(Path.of("src/test/java/dev/rangebox/batch/ManualTest.java"));
        assertTrue(example.contains("batch.minima"), example);
        assertTrue(source.replaceAll("\\s", "").contains(example.replaceAll("\\s", "")), example);
    }
}
