package dev.rangebox.search;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Sort;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Searches of mapped segments, which are interleaved and load their bytes ahead. */
class LeafBoxesTest {
    private static final String FIELD = "box";
    private static final int KEYS = 1 << 20;

    /** One segment has coarse columns and three levels of samples. The one of no documents stands for one with no field. */
    private static final int[] SIZES = {5000, 1, 70_000, 0, 4097, 64, 6000, 65, 9000, 5000, 300, 4200, 8192};

    @TempDir
    Path folder;

    /** Returns each document's point, which has no keys if it has no field or is deleted. */
    private static List<long[]> index(Directory directory, Profile profile, int axes, int[] sizes) throws IOException {
        Random random = new Random(axes);
        List<long[]> points = new ArrayList<>();
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(profile, FIELD))
                .setMergePolicy(NoMergePolicy.INSTANCE);
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (int size : sizes) {
                // Each segment has keys of its own range, so that boxes miss some and cover others.
                int least = random.nextInt(KEYS / 2);
                for (int doc = 0; doc < size; doc++) {
                    points.add(random.longs(axes, least, least + KEYS / 2).toArray());
                    writer.addDocument(List.of(new RangeBoxField(FIELD, points.getLast())));
                }
                points.add(new long[0]);
                writer.addDocument(List.of());
                writer.flush();
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                for (int doc = 7; doc < points.size(); doc += 20) {
                    writer.tryDeleteDocument(reader, doc);
                    points.set(doc, new long[0]);
                }
            }
        }
        return points;
    }

    @ParameterizedTest
    @CsvSource({"BALANCED, 2", "COMPACT, 2", "GUARANTEED, 2", "BALANCED, 3", "COMPACT, 3", "BALANCED, 4"})
    void agreesWithBruteForceOnOneThreadAndOnSeveral(Profile profile, int axes) throws IOException {
        Random random = new Random(1);
        try (Directory directory = new MMapDirectory(folder);
                ExecutorService threads = Executors.newFixedThreadPool(2)) {
            List<long[]> points = index(directory, profile, axes, SIZES);
            try (DirectoryReader reader = DirectoryReader.open(directory)) {
                for (int round = 0; round < 150; round++) {
                    long[] min = new long[axes];
                    long[] max = new long[axes];
                    Box.Builder box = Box.builder(axes);
                    for (int axis = 0; axis < axes; axis++) {
                        long reach = KEYS >> (random.nextInt(3) == 0 ? random.nextInt(16) : random.nextInt(4));
                        long centre = random.nextInt(KEYS);
                        min[axis] = random.nextInt(10) == 0 ? Long.MIN_VALUE : centre - reach;
                        max[axis] = random.nextInt(10) == 0 ? Long.MAX_VALUE : centre + reach;
                        box.range(axis, min[axis], max[axis]);
                    }
                    int[] expected = IntStream.range(0, points.size())
                            .filter(doc -> isInside(points.get(doc), min, max))
                            .toArray();
                    IndexSearcher searcher = new IndexSearcher(reader, round % 2 == 0 ? null : threads);
                    searcher.setQueryCache(null);
                    Query query = new RangeBoxQuery(FIELD, box.build());
                    assertEquals(expected.length, searcher.count(query), query.toString());
                    assertArrayEquals(
                            Arrays.stream(expected).limit(2000).toArray(),
                            Arrays.stream(searcher.search(query, 2000, Sort.INDEXORDER).scoreDocs)
                                    .mapToInt(hit -> hit.doc)
                                    .toArray(),
                            query.toString());
                }
            }
        }
    }

    private static boolean isInside(long[] point, long[] min, long[] max) {
        for (int axis = 0; axis < point.length; axis++) {
            if (point[axis] < min[axis] || point[axis] > max[axis]) {
                return false;
            }
        }
        return point.length > 0;
    }

    @Test
    void onlyASearchOfEverySegmentLooksAtTheOthersOfItsGroupAndOnlyIfTheyAreMapped() throws IOException {
        int[] sizes = new int[LeafBoxes.GROUP + 2];
        Arrays.fill(sizes, 10);
        int last = sizes.length - 1;
        try (Directory mapped = new MMapDirectory(folder);
                Directory unmapped = new NIOFSDirectory(folder)) {
            index(mapped, Profile.BALANCED, 2, sizes);
            assertEquals(Set.of(last - 1, last), touchedBySearching(mapped, last, ScoreMode.COMPLETE_NO_SCORES));
            assertEquals(Set.of(last), touchedBySearching(mapped, last, ScoreMode.TOP_SCORES));
            assertEquals(Set.of(last), touchedBySearching(unmapped, last, ScoreMode.COMPLETE_NO_SCORES));
        }
    }

    private static Set<Integer> touchedBySearching(Directory directory, int segment, ScoreMode mode)
            throws IOException {
        Set<Integer> touched = new TreeSet<>();
        try (DirectoryReader reader = DirectoryReader.open(directory)) {
            IndexSearcher searcher = new IndexSearcher(new MultiReader(
                    reader.leaves().stream()
                            .map(leaf -> new Watched(leaf, touched))
                            .toArray(IndexReader[]::new),
                    false));
            new RangeBoxQuery(FIELD, Box.builder(2).range(0, 0, KEYS / 2).build())
                    .createWeight(searcher, mode, 1)
                    .scorerSupplier(searcher.getLeafContexts().get(segment));
        }
        return touched;
    }

    private static final class Watched extends FilterLeafReader {
        private final int ord;
        private final Set<Integer> touched;

        Watched(LeafReaderContext leaf, Set<Integer> touched) {
            super(leaf.reader());
            this.ord = leaf.ord;
            this.touched = touched;
        }

        @Override
        public BinaryDocValues getBinaryDocValues(String field) throws IOException {
            touched.add(ord);
            return super.getBinaryDocValues(field);
        }

        @Override
        public CacheHelper getCoreCacheHelper() {
            return null;
        }

        @Override
        public CacheHelper getReaderCacheHelper() {
            return null;
        }
    }
}
