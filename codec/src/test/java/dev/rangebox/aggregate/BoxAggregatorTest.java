package dev.rangebox.aggregate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.format.RangeBoxDocValuesFormat;
import dev.rangebox.format.TestFormats;
import dev.rangebox.testing.ManualHost;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.tests.util.TestUtil;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares summaries with brute force, over every kind of segment. */
class BoxAggregatorTest {
    private static final long[][] NO_VALUES = new long[16][0];

    @TempDir
    Path folder;

    private final ManualHost host = new ManualHost();
    private DeletionCache usual;

    @BeforeEach
    void useOwnCache() {
        usual = DeletionCache.share(new DeletionCache(host));
    }

    @AfterEach
    void allIsFreedWithItsReader() {
        // A build that still waits gives its heap back when its turn comes.
        host.runBuilds();
        DeletionCache.share(usual);
        assertEquals(0, host.reserved);
    }

    static IntStream seeds() {
        return IntStream.range(0, Boolean.getBoolean("tests.slow") ? 2000 : Integer.getInteger("tests.rounds", 30));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void summariesAreThoseOfBruteForce(int seed) throws IOException {
        Random random = new Random(31L * seed * seed + seed);
        int size = seed % 30 == 29 ? 80_000 : new int[] {0, 1, 70, 2000, 9000, 9000}[seed % 6];
        RandomRows rows = new RandomRows(random, size);
        IndexWriterConfig config = new IndexWriterConfig().setMergeScheduler(new SerialMergeScheduler());
        if (random.nextInt(10) > 0) {
            config.setCodec(TestUtil.alwaysDocValuesFormat(
                    size > 9000 ? new RangeBoxDocValuesFormat() : TestFormats.random(random)));
        }
        try (Directory directory = random.nextBoolean() ? new MMapDirectory(folder) : new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            List<long[][]> live = index(random, rows, writer);
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                checkValues(rows, reader);
                RandomSummaries summaries = new RandomSummaries(random, rows);
                for (int round = size > 9000 ? 8 : 25; round > 0; round--) {
                    RandomSummaries.Condition condition = summaries.condition(2);
                    RandomSummaries.Tree tree = summaries.tree(random.nextInt(3));
                    BoxAggregator aggregator = new BoxAggregator(condition.filter(), tree.summary(), Guard.NONE);
                    Bucket all = aggregator.run(reader, "box");
                    if (!host.waiting.isEmpty() && random.nextBoolean()) {
                        host.runBuilds();
                        all = aggregator.run(reader, "box");
                    }
                    RandomSummaries.check(
                            tree, live.stream().filter(condition.holds()).toList(), all, true);
                    checkBound(random, rows, reader, live, condition);
                }
            }
        }
    }

    private static List<long[][]> index(Random random, RandomRows rows, IndexWriter writer) throws IOException {
        List<long[][]> live = new ArrayList<>();
        double deleted = random.nextBoolean() ? 0 : random.nextDouble() * random.nextDouble();
        boolean flushes = random.nextInt(3) == 0;
        for (int id = 0; id < rows.docs.size(); id++) {
            long[][] keys = rows.docs.get(id);
            Document document = new Document();
            document.add(new NumericDocValuesField("id", id));
            if (keys != null) {
                document.add(rows.field(keys));
            }
            if (random.nextDouble() < deleted) {
                document.add(new StringField("gone", "yes", Field.Store.NO));
            } else {
                live.add(keys == null ? NO_VALUES : keys);
            }
            writer.addDocument(document);
            if (flushes && random.nextInt(rows.docs.size()) < 3) {
                writer.flush();
            }
        }
        if (random.nextBoolean()) {
            writer.forceMerge(1);
        }
        writer.deleteDocuments(new Term("gone", "yes"));
        return live;
    }

    private static void checkValues(RandomRows rows, DirectoryReader reader) throws IOException {
        for (LeafReaderContext leaf : reader.leaves()) {
            NumericDocValues ids = leaf.reader().getNumericDocValues("id");
            BinaryDocValues values = DocValues.getBinary(leaf.reader(), "box");
            while (ids.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                long[][] keys = rows.docs.get((int) ids.longValue());
                assertEquals(
                        keys == null ? null : rows.field(keys).binaryValue(),
                        values.advanceExact(ids.docID()) ? values.binaryValue() : null);
            }
        }
    }

    private static void checkBound(
            Random random, RandomRows rows, DirectoryReader reader, List<long[][]> live, RandomSummaries.Condition on)
            throws IOException {
        boolean greatest = random.nextBoolean();
        int wanted = 1 + random.nextInt(30);
        for (LeafReaderContext leaf : rows.termAxes.contains(0) ? List.<LeafReaderContext>of() : reader.leaves()) {
            Long bound = new BoxSegment(leaf.reader(), "box", Guard.NONE)
                    .bound(on.filter(), 0, Long.MIN_VALUE, Long.MAX_VALUE, greatest, wanted);
            if (bound != null) {
                long beyond = live.stream()
                        .filter(on.holds())
                        .filter(doc -> LongStream.of(doc[0]).anyMatch(key -> greatest ? key >= bound : key <= bound))
                        .count();
                assertTrue(beyond >= wanted);
            }
        }
    }

    @Test
    void deletionsAreSubtractedFromLayersThatGrowWithEachRefresh() throws IOException {
        Random random = new Random(7);
        TableField.Layout layout = new TableField.Layout(3, Set.of(), 0, List.of(Encoding.LONG), false);
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(Profile.BALANCED, "box"))
                .setMergePolicy(NoMergePolicy.INSTANCE);
        Summary summed =
                new Summary(List.of(new Measure(TableField.metric(0), Encoding.LONG, false, false)), List.of());
        Summary byLevel = new Summary(List.of(), List.of(new Summary.Split(Grouping.values(1, null), summed)));
        Filter filter = Filter.and(List.of(Filter.range(0, 1000, 28_000), Filter.range(2, 1, 2)));
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            List<long[]> live = new ArrayList<>();
            for (int doc = 0; doc < 30_000; doc++) {
                long[] row = {
                    doc + random.nextInt(99), random.nextInt(3), random.nextInt(4), random.nextInt(999), doc % 11
                };
                live.add(row);
                writer.addDocument(List.of(
                        layout.newField("box")
                                .add(0, row[0])
                                .add(1, row[1])
                                .add(2, row[2])
                                .add(TableField.metric(0), row[3])
                                .build(),
                        new StringField("batch", "b" + row[4], Field.Store.NO)));
            }
            writer.commit();
            long held = 0;
            for (long batch : new long[] {0, 1, 2}) {
                writer.deleteDocuments(new Term("batch", "b" + batch));
                live.removeIf(row -> row[4] == batch);
                try (DirectoryReader reader = DirectoryReader.open(writer)) {
                    for (int round = 0; round < 2; round++) {
                        Bucket level = new BoxAggregator(filter, byLevel, Guard.NONE)
                                .run(reader, "box")
                                .buckets(0)
                                .get(1L);
                        List<long[]> hits = live.stream()
                                .filter(row -> row[0] >= 1000 && row[0] <= 28_000 && row[1] == 1 && row[2] % 3 != 0)
                                .toList();
                        assertEquals(hits.size(), level.count());
                        assertEquals(
                                (double) hits.stream().mapToLong(row -> row[3]).sum(),
                                level.totals(0).sum());
                        host.runBuilds();
                    }
                    assertTrue(host.reserved > held);
                    held = host.reserved;
                }
            }
        }
    }

    @Test
    void aValueThatFitsNoColumnIsKeptAndNamed() throws IOException {
        TableField.Layout layout = new TableField.Layout(2, Set.of(1), 0, List.of(), false);
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.BALANCED, "box"));
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            writer.addDocument(
                    List.of(layout.newField("box").add(1, new BytesRef("a")).build()));
            writer.addDocument(List.of(new BinaryDocValuesField("box", new BytesRef("odd"))));
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                BinaryDocValues values = MultiDocValues.getBinaryValues(reader, "box");
                assertTrue(values.advanceExact(1));
                assertEquals(new BytesRef("odd"), values.binaryValue());
                BoxAggregator counter = new BoxAggregator(Filter.ALL, Summary.COUNT, Guard.NONE);
                String message = assertThrows(IllegalArgumentException.class, () -> counter.run(reader, "box"))
                        .getMessage();
                assertTrue(message.contains("[box] holds a value"), message);
            }
        }
        assertThrows(
                IllegalArgumentException.class, () -> layout.newField("box").add(1, 5));
        assertThrows(
                IllegalArgumentException.class, () -> layout.newField("box").add(0, new BytesRef("a")));
        assertThrows(
                IllegalArgumentException.class, () -> layout.newField("box").add(TableField.metric(0), 5));
    }
}
