package dev.rangebox.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.search.RangeBoxStats;
import dev.rangebox.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The heap that a merge needs, and the disk that a field takes. */
class FootprintTest {
    @TempDir
    Path folder;

    private void merge(Profile profile, int axes, int points, String heap, int budget) throws Exception {
        String output = ChildJvm.run(
                List.of("-Xmx" + heap), UniformIndex.class, folder.toString(), profile.name(), "" + axes, "" + points);
        double bytes = Double.parseDouble(output.lines().toList().getLast());
        System.out.printf("%s, %d axes, %d points in %s: %.1f bytes a point%n", profile, axes, points, heap, bytes);
        assertTrue(bytes <= budget, bytes + " bytes a point");
    }

    /** Their keys alone would take half of the heap, or more. */
    @ParameterizedTest
    @CsvSource({"BALANCED, 2, 1200000, 32m, 26", "GUARANTEED, 3, 300000, 32m, 400", "BALANCED, 3, 700000, 32m, 48"})
    void aMergeFitsAHeapThatItsPointsDoNot(Profile profile, int axes, int points, String heap, int budget)
            throws Exception {
        merge(profile, axes, points, heap, budget);
    }

    @ParameterizedTest
    @CsvSource({
        "BALANCED, 2, 10000000, 256m, 26",
        "COMPACT, 2, 10000000, 256m, 18",
        "GUARANTEED, 2, 10000000, 256m, 120",
        "BALANCED, 3, 10000000, 256m, 48",
        "GUARANTEED, 3, 2000000, 256m, 850",
        "GUARANTEED, 3, 10000000, 2g, 850",
        "GUARANTEED, 4, 200000, 64m, 2500",
        "BALANCED, 3, 50000000, 512m, 48",
        "COMPACT, 2, 10000000, 4g, 18",
        "COMPACT, 3, 10000000, 4g, 26",
        "BALANCED, 5, 10000000, 6g, 200",
        "BALANCED, 8, 10000000, 6g, 320"
    })
    @EnabledIfSystemProperty(named = "tests.slow", matches = "true", disabledReason = "needs -Dtests.slow=true")
    void largeMergesKeepTheirBudgets(Profile profile, int axes, int points, String heap, int budget) throws Exception {
        merge(profile, axes, points, heap, budget);
    }

    @Test
    void theStatisticsCountEveryByteOfBothFiles() throws IOException {
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, UniformIndex.config(Profile.BALANCED))) {
            UniformIndex.add(writer, 3, 1000, 1);
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                long bytes = 0;
                for (String file : directory.listAll()) {
                    bytes += file.contains(RangeBoxDocValuesFormat.NAME) ? directory.fileLength(file) : 0;
                }
                assertEquals(
                        new RangeBoxStats(1000, 0, List.of(1000, 1000, 1000), bytes),
                        RangeBoxStats.of(reader.leaves().getFirst().reader(), UniformIndex.FIELD));
            }
        }
    }
}
