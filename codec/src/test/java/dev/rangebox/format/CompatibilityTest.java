package dev.rangebox.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.aggregate.BoxSegment;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.search.BestHits;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.search.RangeBoxStats;
import dev.rangebox.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.tests.util.TestUtil;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the indices of every version of the format. Their zip files never change: a new version adds one. */
class CompatibilityTest {
    private static final Path SAMPLES = Path.of("src/test/resources/indices");
    private static final int INDICES = 31;

    /** It has no tables, and no guaranteed index of four axes. */
    private static final int INDICES_OF_VERSION_0 = 21;

    @TempDir
    Path folder;

    private Path unpack(Path zip) throws IOException {
        Path target = Files.createTempDirectory(folder, "indices");
        TestUtil.unzip(Files.newInputStream(zip), target);
        return target;
    }

    private static Path zipOf(int version) {
        return SAMPLES.resolve("version-" + version + ".zip");
    }

    private Path unpack(int version) throws IOException {
        return unpack(zipOf(version));
    }

    @BeforeAll
    static void writeTheCurrentVersionIfAsked() throws IOException {
        if (Boolean.getBoolean("tests.writeIndices")) {
            Files.createDirectories(SAMPLES);
            SampleIndices.write(zipOf(RangeBoxDocValuesFormat.VERSION_CURRENT));
        }
    }

    @Test
    void everyVersionGivesItsKnownAnswersBeforeAndAfterAMerge() throws IOException {
        for (int version = RangeBoxDocValuesFormat.VERSION_START;
                version <= RangeBoxDocValuesFormat.VERSION_CURRENT;
                version++) {
            List<Path> indices = list(unpack(version));
            assertTrue(indices.size() >= INDICES_OF_VERSION_0);
            for (Path index : indices) {
                check(index);
                try (Directory directory = FSDirectory.open(index);
                        IndexWriter writer = new IndexWriter(directory, UniformIndex.config(Profile.BALANCED))) {
                    writer.addDocument(List.of());
                    writer.forceMerge(1);
                }
                check(index);
            }
        }
    }

    @Test
    void theAnswersAreTheSameWithoutTheVectorApi() throws Exception {
        Path indices = unpack(RangeBoxDocValuesFormat.VERSION_CURRENT);
        String output = ChildJvm.run(List.of(), CompatibilityTest.class, indices.toString());
        assertTrue(output.lines().anyMatch((INDICES + " indices")::equals), output);
    }

    @Test
    void theGeneratorStillWorks() throws IOException {
        SampleIndices.write(folder.resolve("today.zip"));
        assertEquals(INDICES, checkAll(unpack(folder.resolve("today.zip"))));
    }

    public static void main(String[] args) throws IOException {
        System.out.println(checkAll(Path.of(args[0])) + " indices");
    }

    private static int checkAll(Path parent) throws IOException {
        List<Path> indices = list(parent);
        for (Path index : indices) {
            check(index);
        }
        return indices.size();
    }

    private static List<Path> list(Path parent) throws IOException {
        try (Stream<Path> indices = Files.list(parent)) {
            return indices.sorted().toList();
        }
    }

    private static void check(Path index) throws IOException {
        try (Directory directory = FSDirectory.open(index);
                DirectoryReader reader = DirectoryReader.open(directory)) {
            LeafReaderContext leaf = reader.leaves().getFirst();
            leaf.reader().checkIntegrity();
            assertNotNull(RangeBoxStats.of(leaf.reader(), UniformIndex.FIELD));
            if (Files.exists(index.resolve(SampleTables.ANSWERS))) {
                SampleTables.check(index, reader);
                return;
            }
            IndexSearcher searcher = new IndexSearcher(reader);
            for (String line : Files.readAllLines(index.resolve(SampleIndices.ANSWERS))) {
                String bounds = line.substring(0, line.indexOf(';'));
                long[] keys = Arrays.stream(bounds.split(" "))
                        .mapToLong(Long::parseLong)
                        .toArray();
                Box box = box(keys);
                RangeBoxQuery query = new RangeBoxQuery(UniformIndex.FIELD, box);
                List<Integer> hits = Arrays.stream(searcher.search(query, reader.maxDoc()).scoreDocs)
                        .map(hit -> hit.doc)
                        .toList();
                BestHits best = new BestHits(UniformIndex.FIELD, box, box.axes() - 1, true, 3);
                best.collect(leaf);
                assertEquals(line, bounds + ";" + hits + ";" + Arrays.toString(best.docs()), index.toString());
                assertEquals(hits.size(), searcher.count(query));
                Filter filter = Filter.and(IntStream.range(0, box.axes())
                        .mapToObj(axis -> Filter.range(axis, keys[2 * axis], keys[2 * axis + 1]))
                        .toList());
                assertEquals(hits.size(), new BoxSegment(leaf.reader(), UniformIndex.FIELD, Guard.NONE).count(filter));
            }
        }
    }

    private static Box box(long[] bounds) {
        Box.Builder box = Box.builder(bounds.length / 2);
        for (int axis = 0; axis < bounds.length / 2; axis++) {
            box.range(axis, bounds[2 * axis], bounds[2 * axis + 1]);
        }
        return box.build();
    }
}
