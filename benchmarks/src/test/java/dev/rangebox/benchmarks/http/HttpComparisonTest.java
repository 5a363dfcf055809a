package dev.rangebox.benchmarks.http;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the HTTP comparison at a tiny size against a stand-in for a node. No time is asserted. */
class HttpComparisonTest {
    @TempDir
    Path folder;

    private HttpComparison comparison() throws IOException {
        Stream<String> tiny =
                Stream.of("--points 500 --hits 30 --shape slab --requests 10 --warm 1 --merge --out".split(" "));
        String[] args = Stream.concat(tiny, Stream.of(folder.resolve("http.csv").toString()))
                .toArray(String[]::new);
        return new HttpComparison(new Options(HttpBenchmark.HELP, args));
    }

    @Test
    void everyFormIsSentAndReported() throws Exception {
        HttpComparison comparison = comparison();
        try (FakeNode node = new FakeNode();
                FakeNode bare = new FakeNode()) {
            comparison.compareWithoutBox(node.uri(), bare.uri());
            comparison.compareIndexing(node.uri());
            comparison.compareQueries(node.uri());
            assertEquals(Set.of("range_box", "bool", "bool, rewrite off", "match_none"), node.forms);
            assertEquals(Set.of("bool"), bare.forms);
        }
        Report.run("--in", comparison.out().path().toString(), "--out", folder.toString());
        String summary = Files.readString(folder.resolve("summary.md"));
        for (String row : List.of(
                "| Count, to", "| Bulk indexing with the box, to", "| A search on an index", "| top | slab |")) {
            assertTrue(summary.contains(row), row + " is missing from\n" + summary);
        }
    }

    @Test
    void bothIndicesAreSearchedDuringUpdates() throws Exception {
        HttpComparison comparison = comparison();
        try (FakeNode node = new FakeNode()) {
            comparison.compareDuringUpdates(node.uri(), 100);
            assertEquals(Set.of("bool"), node.forms);
        }
        Report.run("--in", comparison.out().path().toString(), "--out", folder.toString());
        String summary = Files.readString(folder.resolve("summary.md"));
        assertTrue(summary.contains("## HTTP latencies during updates"), summary);
    }

    @Test
    void formsThatDisagreeStopTheRun() throws Exception {
        HttpComparison comparison = comparison();
        try (FakeNode node = new FakeNode()) {
            node.reverseWhenRewriteIsOff = true;
            comparison.compareIndexing(node.uri());
            Exception failure = assertThrows(IllegalStateException.class, () -> comparison.compareQueries(node.uri()));
            assertTrue(failure.getMessage().startsWith("answers differ"), failure.getMessage());
        }
    }
}
