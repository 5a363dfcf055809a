package dev.rangebox.search;

import com.carrotsearch.randomizedtesting.generators.RandomPicks;
import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.format.RangeBoxDocValuesFormat;
import dev.rangebox.format.TestFormats;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.ManualHost;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.codecs.DocValuesFormat;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MultiBits;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.CollectorManager;
import org.apache.lucene.search.DocIdStream;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.SimpleCollector;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.tests.search.QueryUtils;
import org.apache.lucene.tests.util.LuceneTestCase;
import org.apache.lucene.tests.util.TestUtil;
import org.apache.lucene.util.Bits;

/** Compares every way of asking a box with brute force, on random indices. */
public class RangeBoxQueryTest extends LuceneTestCase {
    private static final String FIELD = "box";
    private static final int[] TERM_GAPS = {2, 40, 1500};

    public void testTinyIndices() throws IOException {
        for (int count : new int[] {0, 1, 2, 3, 63, 64, 65}) {
            check(count, TestFormats.random(random()));
        }
    }

    public void testSmallIndices() throws IOException {
        for (int round = 0; round < 24; round++) {
            check(random().nextInt(1500), TestFormats.random(random()));
        }
    }

    public void testSeveralBlocks() throws IOException {
        for (int round = 0; round < 4; round++) {
            check(9000 + random().nextInt(9000), TestFormats.small(random().nextLong()));
        }
    }

    public void testLargeEnoughForEveryPlan() throws IOException {
        check(300_000, new RangeBoxDocValuesFormat());
    }

    public void testSegmentsWithNoStructure() throws IOException {
        for (int round = 0; round < 3; round++) {
            check(random().nextInt(500), TestUtil.getDefaultDocValuesFormat());
        }
    }

    private void check(int count, DocValuesFormat format) throws IOException {
        Random random = new Random(random().nextLong());
        int axes = count < 100_000 && random.nextInt(3) == 0 ? 4 + random.nextInt(5) : 2 + random.nextInt(2);
        Documents documents = new Documents(random, RandomPicks.randomFrom(random, Input.values()), axes, count);
        ManualHost host = new ManualHost();
        DeletionCache usual = DeletionCache.share(new DeletionCache(host));
        try (Directory directory = directory(random)) {
            try (DirectoryReader reader = write(directory, documents, format, random)) {
                Checker checker = new Checker(reader, documents, random);
                for (int query = 0; query < 20; query++) {
                    checker.check(documents.question(random));
                    if (query >= 5) {
                        host.runBuilds();
                    }
                }
            }
        } finally {
            DeletionCache.share(usual);
        }
        assertEquals(0, host.reserved);
    }

    private static Directory directory(Random random) throws IOException {
        return switch (random.nextInt(4)) {
            case 0 -> new ByteBuffersDirectory();
            case 1 -> new NIOFSDirectory(createTempDir());
            default -> new MMapDirectory(createTempDir());
        };
    }

    /** Returns a reader of the commit or of the writer, which hold their deletions differently. */
    private static DirectoryReader write(
            Directory directory, Documents documents, DocValuesFormat format, Random random) throws IOException {
        int count = documents.keys.size();
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(TestUtil.alwaysDocValuesFormat(format))
                .setUseCompoundFile(random.nextBoolean())
                .setMaxBufferedDocs(2 + count / (1 + random.nextInt(4)));
        if (random.nextInt(4) == 0) {
            config.setIndexSort(new Sort(new SortField("id", SortField.Type.LONG, true)));
        }
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            double deletions = new double[] {0, 0, 0.002, 0.05, 0.6}[random.nextInt(5)];
            for (int id = 0; id < count; id++) {
                Document document = new Document();
                document.add(new NumericDocValuesField("id", id));
                for (int gap : TERM_GAPS) {
                    if (id % gap == 0) {
                        document.add(new StringField("every", "" + gap, Field.Store.NO));
                    }
                }
                if (random.nextDouble() < deletions) {
                    document.add(new StringField("doom", random.nextBoolean() ? "early" : "late", Field.Store.NO));
                }
                if (documents.keys.get(id) != null) {
                    document.add(documents.field(FIELD, id));
                }
                writer.addDocument(document);
            }
            writer.deleteDocuments(new Term("doom", "early"));
            if (count > 5000 || random.nextBoolean()) {
                writer.forceMerge(1);
            }
            writer.deleteDocuments(new Term("doom", "late"));
            if (random.nextBoolean()) {
                return DirectoryReader.open(writer);
            }
        }
        return DirectoryReader.open(directory);
    }

    private static final class Checker {
        private final DirectoryReader reader;
        private final Documents documents;
        private final Random random;
        private final int[] ids;
        private final Bits live;
        private final IndexSearcher plain;
        private final IndexSearcher asserting;

        Checker(DirectoryReader reader, Documents documents, Random random) throws IOException {
            this.reader = reader;
            this.documents = documents;
            this.random = random;
            ids = new int[reader.maxDoc()];
            NumericDocValues values = MultiDocValues.getNumericValues(reader, "id");
            for (int doc = 0; doc < ids.length; doc++) {
                assertTrue(values.advanceExact(doc));
                ids[doc] = (int) values.longValue();
            }
            live = MultiBits.getLiveDocs(reader);
            plain = new IndexSearcher(reader);
            plain.setQueryCache(null);
            asserting = newSearcher(reader, false, true, false);
        }

        private int[] docs(IntPredicate wanted) {
            return IntStream.range(0, ids.length)
                    .filter(doc -> (live == null || live.get(doc)) && wanted.test(doc))
                    .toArray();
        }

        private long[][] keys(int doc) {
            return documents.keys.get(ids[doc]);
        }

        void check(Documents.Question question) throws IOException {
            RangeBoxQuery query = new RangeBoxQuery(FIELD, question.box());
            int[] inside = docs(doc -> question.holds().test(keys(doc)));
            IntPredicate isInside = doc -> Arrays.binarySearch(inside, doc) >= 0;
            checkHits(query, inside);
            assertEquals(query.toString(), inside.length, plain.count(query.alone()));
            if (live == null && ids.length > 0 && ids.length < 300) {
                QueryUtils.check(random, query, asserting, false);
            }

            int gap = TERM_GAPS[random.nextInt(TERM_GAPS.length)];
            Query term = new TermQuery(new Term("every", "" + gap));
            checkHits(
                    join(query, Occur.FILTER, term, Occur.FILTER),
                    docs(doc -> ids[doc] % gap == 0 && isInside.test(doc)));
            if (random.nextBoolean()) {
                checkHits(
                        join(query, Occur.MUST_NOT, term, Occur.FILTER),
                        docs(doc -> ids[doc] % gap == 0 && !isInside.test(doc)));
            } else {
                int either = docs(doc -> ids[doc] % gap == 0 || isInside.test(doc)).length;
                assertEquals(either, plain.count(join(query, Occur.SHOULD, term, Occur.SHOULD)));
            }
            checkBest(question.box(), inside);
        }

        private static Query join(Query first, Occur firstOccur, Query second, Occur secondOccur) {
            return new BooleanQuery.Builder()
                    .add(first, firstOccur)
                    .add(second, secondOccur)
                    .build();
        }

        private void checkHits(Query query, int[] expected) throws IOException {
            IndexSearcher searcher = expected.length < 5000 && random.nextBoolean() ? asserting : plain;
            String message = query.toString();
            assertArrayEquals(message, expected, searcher.search(query, new Lister(random.nextBoolean())));
            assertEquals(message, expected.length, searcher.count(query));
            int size = 1 + random.nextInt(random.nextBoolean() ? 10 : 3000);
            int[] first = Arrays.stream(searcher.search(query, new TopScoreDocCollectorManager(size, size)).scoreDocs)
                    .mapToInt(hit -> hit.doc)
                    .toArray();
            assertArrayEquals(message, Arrays.copyOf(expected, Math.min(size, expected.length)), first);

            Sort byId = new Sort(new SortField("id", SortField.Type.LONG, true));
            int[] sorted = Arrays.stream(searcher.search(query, 3, byId).scoreDocs)
                    .mapToInt(hit -> hit.doc)
                    .toArray();
            assertArrayEquals(message, first(expected, Comparator.comparingInt(doc -> -ids[doc]), 3), sorted);
        }

        private static int[] first(int[] docs, Comparator<Integer> order, int size) {
            return Arrays.stream(docs)
                    .boxed()
                    .sorted(order)
                    .limit(size)
                    .mapToInt(Integer::intValue)
                    .toArray();
        }

        private void checkBest(Box box, int[] inside) throws IOException {
            int axis = random.nextInt(documents.axes);
            boolean descending = random.nextBoolean();
            int size = 1 + random.nextInt(random.nextBoolean() ? 10 : 300);
            int[] keyed = Arrays.stream(inside)
                    .filter(doc -> keys(doc)[axis].length > 0)
                    .toArray();
            Comparator<Integer> order = Comparator.comparingLong(doc -> Arrays.stream(keys(doc)[axis])
                    .map(key -> descending ? ~key : key)
                    .min()
                    .orElseThrow());
            int[] expected = first(keyed, order, size);

            BestHits best = new BestHits(FIELD, box, axis, descending, size);
            for (LeafReaderContext leaf :
                    random.nextBoolean() ? reader.leaves() : reader.leaves().reversed()) {
                best.collect(leaf);
            }
            assertArrayEquals(box + " by " + axis + " " + descending, expected, best.docs());
            Arrays.sort(expected);
            assertArrayEquals(
                    expected,
                    plain.search(new RangeBoxTopQuery(FIELD, box, axis, descending, size), new Lister(false)));
        }
    }

    /** Lists the hits in the order that they come, reading streams by callback or by array. */
    private record Lister(boolean byArray) implements CollectorManager<Lister.Part, int[]> {
        final class Part extends SimpleCollector {
            final List<Integer> docs = new ArrayList<>();
            int docBase;

            @Override
            protected void doSetNextReader(LeafReaderContext context) {
                docBase = context.docBase;
            }

            @Override
            public void collect(int doc) {
                docs.add(docBase + doc);
            }

            @Override
            public void collect(DocIdStream stream) throws IOException {
                int[] array = new int[7];
                for (int size = byArray ? stream.intoArray(array) : 0; size > 0; size = stream.intoArray(array)) {
                    Arrays.stream(array, 0, size).forEach(this::collect);
                }
                if (!byArray) {
                    stream.forEach(this::collect);
                }
            }

            @Override
            public ScoreMode scoreMode() {
                return ScoreMode.COMPLETE_NO_SCORES;
            }
        }

        @Override
        public Part newCollector() {
            return new Part();
        }

        @Override
        public int[] reduce(Collection<Part> parts) {
            return parts.stream()
                    .flatMap(part -> part.docs.stream())
                    .mapToInt(Integer::intValue)
                    .toArray();
        }
    }
}
