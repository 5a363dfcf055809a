package dev.rangebox.benchmarks.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.batch.Batch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchBenchmarkTest {
    /** The run itself throws if any method or peer gives another answer. */
    @Test
    void smokeRunPrintsEveryTable() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        BatchBenchmark.parse("smoke").run(new PrintStream(bytes, true, UTF_8));
        String output = bytes.toString(UTF_8);
        for (String row :
                List.of("4-d anti-correlated", "crossing", "gap of 0.5", "4-d any pair", "4-d spanning tree")) {
            assertTrue(output.contains("| " + row), output);
        }
    }

    @Test
    void aDifferentAnswerStopsTheRun() {
        Timer timer = new Timer(0, false);
        var error = assertThrows(
                IllegalStateException.class, () -> timer.millis("a peer", new int[] {1}, () -> new int[] {2}));
        assertEquals("a peer gave a different answer", error.getMessage());
    }

    @Test
    void everyKindOfRectanglesHasAboutOnePairEach() {
        for (Boxes.Kind kind : Boxes.Kind.values()) {
            long pairs = Boxes.pairs(new Boxes(kind, 20_000).enclosers(new Batch()));
            assertTrue(pairs > 10_000 && pairs < 30_000, kind + " has " + pairs);
        }
    }

    @Test
    void sortFilterIsExactWhereSumsRoundAlike() {
        double[][] columns = {{1 + 1e-12, 1, 1, 0}, {1, 1, 1, 3}};
        assertArrayEquals(new int[] {1, 2, 3}, SortFilterSkyline.minima(columns));
    }

    @Test
    void badArgumentsAreNamed() {
        for (String[] args : new String[][] {{"fast"}, {"--only", "sorting"}, {"--size"}, {"--size", "7"}}) {
            var error = assertThrows(IllegalArgumentException.class, () -> BatchBenchmark.parse(args));
            assertTrue(error.getMessage().contains(args[0]), error.getMessage());
        }
    }
}
