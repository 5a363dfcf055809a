package dev.rangebox.deletions;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.testing.ManualHost;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeletionCacheTest {
    private static final int SIZE = 12_000;
    private static final String FIELD = "box";
    private static final double PATIENT = Double.POSITIVE_INFINITY;

    private final ManualHost host = new ManualHost();
    private final DeletionCache cache = new DeletionCache(host);
    private final Random random = new Random(1);
    private final List<DirectoryReader> readers = new ArrayList<>();
    private IndexWriter writer;
    private long built;
    private boolean failing;

    /** Its structure is the documents themselves. */
    private final DeletionKind<int[]> kind = new DeletionKind<>() {
        @Override
        public Builder<int[]> builder(LeafReader reader, String field) {
            return new Builder<>() {
                @Override
                public long peakBytes(int documents) {
                    return 4L * documents;
                }

                @Override
                public double nanos(int documents) {
                    return 100.0 * documents;
                }

                @Override
                public int[] build(int[] documents) throws IOException {
                    if (failing) {
                        throw new IOException("damaged");
                    }
                    built += documents.length;
                    return documents.clone();
                }
            };
        }

        @Override
        public long bytes(int[] documents) {
            return 4L * documents.length;
        }
    };

    @BeforeEach
    void index() throws IOException {
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(Profile.BALANCED, FIELD))
                .setSoftDeletesField("soft")
                .setMergePolicy(NoMergePolicy.INSTANCE);
        writer = new IndexWriter(new ByteBuffersDirectory(), config);
        for (int doc = 0; doc < SIZE; doc++) {
            writer.addDocument(
                    List.of(new RangeBoxField(FIELD, doc, -doc), new StringField("id", "" + doc, Field.Store.NO)));
        }
    }

    @AfterEach
    void everyByteGoesBack() throws IOException {
        IOUtils.close(readers);
        writer.close();
        host.runBuilds();
        assertEquals(0, host.reserved);
    }

    /** Deletes some documents, softly or not, and refreshes. */
    private LeafReader delete(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            Term id = new Term("id", "" + random.nextInt(SIZE));
            if (random.nextBoolean()) {
                writer.deleteDocuments(id);
            } else {
                writer.updateDocValues(id, new NumericDocValuesField("soft", 1));
            }
        }
        readers.add(DirectoryReader.open(writer));
        return readers.getLast().leaves().getFirst().reader();
    }

    private List<int[]> check(LeafReader reader, double patience) throws IOException {
        List<int[]> layers = cache.get(reader, FIELD, kind, patience);
        assertArrayEquals(
                IntStream.range(0, SIZE)
                        .filter(doc -> !reader.getLiveDocs().get(doc))
                        .toArray(),
                layers.stream().flatMapToInt(Arrays::stream).sorted().toArray());
        assertEquals(host.reserved, cache.bytes(reader, FIELD));
        return layers;
    }

    @Test
    void refreshesExtendTheStructuresAndClosedReadersLeaveNothing() throws IOException {
        int[] first = check(delete(5000), PATIENT).getFirst();
        for (int refresh = 0; refresh < 40; refresh++) {
            LeafReader reader = delete(10);
            readers.removeFirst().close();
            List<int[]> layers = check(reader, PATIENT);
            assertSame(first, layers.getFirst());
            assertTrue(layers.size() <= 4);
            assertEquals(8L * reader.numDeletedDocs() + SIZE / 8, host.reserved);
        }
        assertTrue(built < 2 * 5000, built + " documents were built into structures");
    }

    @Test
    void anOlderReaderKeepsItsOwnView() throws IOException {
        LeafReader unasked = delete(300);
        LeafReader asked = delete(300);
        check(asked, PATIENT);
        LeafReader newest = delete(3000);
        for (LeafReader reader : List.of(newest, unasked, asked, newest)) {
            check(reader, PATIENT);
        }
        built = 0;
        check(delete(20), PATIENT);
        assertTrue(built <= 20);
    }

    @Test
    void aSearchLeavesALongBuildToTheHost() throws IOException {
        LeafReader reader = delete(5000);
        assertNull(cache.get(reader, FIELD, kind, 10_000));
        assertNull(cache.get(reader, FIELD, kind, PATIENT));
        assertEquals(0, built);
        assertEquals(1, host.waiting.size());
        host.runBuilds();
        check(reader, 0);
        check(delete(10), 10_000);
    }

    @Test
    void aBuildMayOutliveItsSegment() throws IOException {
        assertNull(cache.get(delete(5000), FIELD, kind, 0));
        assertTrue(host.reserved > 0);
    }

    @Test
    void aBuildThatFailsIsNotTriedAgainForThatReader() throws IOException {
        LeafReader reader = delete(500);
        failing = true;
        assertNull(cache.get(reader, FIELD, kind, 0));
        host.runBuilds();
        assertNull(cache.get(reader, FIELD, kind, PATIENT));
        assertEquals(0, host.reserved);
        failing = false;
        check(delete(1), PATIENT);
    }

    @Test
    void theLimitIsKept() throws IOException {
        LeafReader reader = delete(5000);
        host.limit = 20_000;
        assertNull(cache.get(reader, FIELD, kind, PATIENT));
        assertEquals(0, built + host.reserved);
        host.limit = 200_000;
        check(reader, PATIENT);
    }

    @Test
    void aUsersOwnViewIsNeitherKeptNorAnsweredFromAnothers() throws IOException {
        LeafReader reader = delete(500);
        check(reader, PATIENT);
        long before = host.reserved;
        LeafReader filtered = new FilterLeafReader(reader) {
            @Override
            public CacheHelper getCoreCacheHelper() {
                return in.getCoreCacheHelper();
            }

            @Override
            public CacheHelper getReaderCacheHelper() {
                return null;
            }
        };
        assertNull(cache.get(filtered, FIELD, kind, PATIENT));
        assertEquals(before, host.reserved);
    }

    @Test
    void updatedValuesAreNotAnsweredFromTheOldOnes() throws IOException {
        check(delete(500), PATIENT);
        writer.updateBinaryDocValue(new Term("id", "7"), FIELD, new RangeBoxField(FIELD, 1, 1).binaryValue());
        assertNull(cache.get(delete(1), FIELD, kind, PATIENT));
    }

    @Test
    void aDocumentThatComesBackToLifeIsNoticed() throws IOException {
        FixedBitSet before = new FixedBitSet(100);
        before.set(1, 100);
        FixedBitSet after = new FixedBitSet(100);
        after.set(0, 98);
        assertArrayEquals(new int[] {98, 99}, new DeletedWords(after).since(null, 2));
        assertNull(new DeletedWords(after).since(before, 1));
    }
}
