package dev.rangebox.parts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.search.BestHits;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.search.RangeBoxStats;
import dev.rangebox.table.NumberKind;
import dev.rangebox.testing.FieldValues;
import dev.rangebox.testing.FieldValues.Spread;
import dev.rangebox.testing.OwnDeletionCache;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Sort;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.Bits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares searches of an automatic tree or grid with the values that the documents were given. */
class PointsReaderTest {
    private static final String BOX = "box";
    private static final ColumnName A = ColumnName.of("a");
    private static final ColumnName B = ColumnName.of("b");
    private static final ColumnName LATITUDE = new ColumnName("c", ColumnName.Half.LATITUDE);
    private static final ColumnName LONGITUDE = new ColumnName("c", ColumnName.Half.LONGITUDE);
    private static final Part.Points PLANE = new Part.Points(List.of(A, B));
    private static final List<Part.Points> POINTS = List.of(
            PLANE,
            new Part.Points(List.of(B, ColumnName.of("c"), A)),
            new Part.Points(List.of(LATITUDE, LONGITUDE)),
            new Part.Points(List.of(A, LATITUDE, LONGITUDE)),
            new Part.Points(List.of(A, ColumnName.of("absent"), B)));

    @RegisterExtension
    final OwnDeletionCache cache = new OwnDeletionCache();

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, Boolean.getBoolean("tests.slow") ? 200 : Integer.getInteger("tests.rounds", 8));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void searchesFindWhatTheDocumentsHold(int seed) throws IOException {
        Random random = new Random(104_729L * seed);
        int docs = new int[] {1, 300, 6000, 18_000}[seed % 4];
        Map<String, FieldValues> fields = Map.of(
                "a", FieldValues.random(random, docs, false),
                "b", FieldValues.random(random, docs, false),
                "c", FieldValues.random(random, docs, false));
        try (PartedSegment segment =
                new PartedSegment(seed % 3 > 0 ? new MMapDirectory(folder) : new NIOFSDirectory(folder), fields)) {
            segment.blockDocs = random.nextBoolean() ? PartSource.BLOCK_DOCS : 2048;
            for (int round = 0; round < 2; round++) {
                for (Part.Points points : POINTS) {
                    LeafReader reader = new PointsReader(segment.reader(), BOX, segment.build(points));
                    List<long[][]> keys = points.axes().stream()
                            .map(axis -> keys(fields.get(axis.field()), axis.half(), docs))
                            .toList();
                    for (int left = 8; left > 0; left--) {
                        check(random, reader, keys);
                        cache.host.runBuilds();
                    }
                }
                segment.delete(doc -> random.nextInt(5) == 0);
            }
        }
    }

    private static long[][] keys(FieldValues field, ColumnName.Half half, int docs) {
        return field == null
                ? new long[docs][0]
                : Stream.of(field.byDoc())
                        .map(values -> LongStream.of(values).map(half::keyOf).toArray())
                        .toArray(long[][]::new);
    }

    private static void check(Random random, LeafReader reader, List<long[][]> keys) throws IOException {
        Bits live = reader.getLiveDocs();
        IntPredicate inside = doc -> live == null || live.get(doc);
        Box.Builder box = Box.builder(keys.size());
        int free = keys.size() == 3 ? random.nextInt(6) : -1;
        for (int axis = 0; axis < keys.size(); axis++) {
            long[][] byDoc = keys.get(axis);
            long[] ends = {someKey(random, byDoc, Long.MIN_VALUE), someKey(random, byDoc, Long.MAX_VALUE)};
            Arrays.sort(ends);
            if (axis != free) {
                box.range(axis, ends[0], ends[1]);
                inside = inside.and(doc -> LongStream.of(byDoc[doc]).anyMatch(key -> key >= ends[0] && key <= ends[1]));
            }
        }
        int[] hits = IntStream.range(0, reader.maxDoc()).filter(inside).toArray();
        IndexSearcher searcher = new IndexSearcher(reader);
        searcher.setQueryCache(null);
        RangeBoxQuery query = new RangeBoxQuery(BOX, box.build());
        assertEquals(hits.length, searcher.count(query));
        assertArrayEquals(
                hits,
                Stream.of(searcher.search(query, reader.maxDoc(), Sort.INDEXORDER).scoreDocs)
                        .mapToInt(hit -> hit.doc)
                        .toArray());

        int by = random.nextInt(keys.size());
        long[][] sortKeys = keys.get(by);
        BestHits best = new BestHits(BOX, box.build(), by, false, 5);
        best.collect(reader.getContext());
        assertArrayEquals(
                IntStream.of(hits)
                        .filter(doc -> sortKeys[doc].length > 0)
                        .boxed()
                        .sorted(Comparator.comparingLong(
                                doc -> LongStream.of(sortKeys[doc]).min().orElseThrow()))
                        .limit(5)
                        .mapToInt(doc -> doc)
                        .toArray(),
                best.docs());
    }

    private static long someKey(Random random, long[][] byDoc, long otherwise) {
        long[] keys = byDoc[random.nextInt(byDoc.length)];
        return keys.length == 0 || random.nextInt(4) == 0 ? otherwise : keys[0];
    }

    private PartedSegment uniform(int docs, boolean terms) throws IOException {
        Random random = new Random(5);
        return new PartedSegment(
                new MMapDirectory(folder),
                Map.of(
                        "a", FieldValues.of(random, docs, false, NumberKind.LONG, Spread.MANY, 0, 0),
                        "b", FieldValues.of(random, docs, terms, NumberKind.LONG, Spread.MANY, 0, 0)));
    }

    @Test
    void theDeletedPointsGoWithTheirPart() throws IOException {
        try (PartedSegment segment = uniform(40_000, false)) {
            segment.delete(doc -> doc % 3 == 0);
            LeafReader reader = new PointsReader(segment.reader(), BOX, segment.build(PLANE));
            assertEquals(40_000, RangeBoxStats.of(reader, BOX).documents());
            IndexSearcher searcher = new IndexSearcher(reader);
            searcher.setQueryCache(null);
            RangeBoxQuery query = new RangeBoxQuery(
                    BOX,
                    Box.builder(2).range(0, 9, 800_000).range(1, 9, 800_000).build());
            int checked = searcher.count(query);
            cache.host.runBuilds();
            assertTrue(cache.host.reserved > 0);
            assertEquals(checked, searcher.count(query));
            segment.built.remove(PLANE).close();
            assertEquals(0, cache.host.reserved);
        }
    }

    @Test
    void termsMakeNoPoints() throws IOException {
        try (PartedSegment segment = uniform(10, true)) {
            assertThrows(PartRefusedException.class, () -> segment.build(PLANE));
            assertNull(new PointsReader(segment.reader(), BOX, null).getBinaryDocValues(BOX));
        }
    }
}
