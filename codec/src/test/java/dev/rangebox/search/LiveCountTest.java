package dev.rangebox.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.testing.ManualHost;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.LiveDocs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Counts how often a count asks whether a document is live. */
class LiveCountTest {
    private static final int SIZE = 60_000;
    private static final int GAP = 10;

    private static DirectoryReader reader;

    private final FixedBitSet live = new FixedBitSet(SIZE);
    private int asked;

    @BeforeAll
    static void index() throws IOException {
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.BALANCED, "box"));
        try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
            for (int doc = 0; doc < SIZE; doc++) {
                writer.addDocument(List.of(new RangeBoxField("box", doc, doc % 100)));
            }
            reader = DirectoryReader.open(writer);
        }
    }

    @AfterAll
    static void close() throws IOException {
        reader.close();
    }

    private class Opaque implements Bits {
        Opaque() {
            IntStream.range(0, SIZE).filter(doc -> doc % GAP != 0).forEach(live::set);
        }

        @Override
        public boolean get(int doc) {
            asked++;
            return live.get(doc);
        }

        @Override
        public int length() {
            return SIZE;
        }
    }

    private final class Listed extends Opaque implements LiveDocs {
        @Override
        public DocIdSetIterator liveDocsIterator() {
            return new BitSetIterator(live, SIZE - deletedCount());
        }

        @Override
        public DocIdSetIterator deletedDocsIterator() {
            FixedBitSet deleted = live.clone();
            deleted.flip(0, SIZE);
            return new BitSetIterator(deleted, deletedCount());
        }

        @Override
        public int deletedCount() {
            return SIZE / GAP;
        }
    }

    private static IndexSearcher searcher(Bits liveDocs) {
        return searcher(liveDocs, false);
    }

    private static IndexSearcher searcher(Bits liveDocs, boolean cacheable) {
        LeafReader hiding = new FilterLeafReader(reader.leaves().getFirst().reader()) {
            @Override
            public Bits getLiveDocs() {
                return liveDocs;
            }

            @Override
            public int numDocs() {
                return SIZE - SIZE / GAP;
            }

            @Override
            public CacheHelper getCoreCacheHelper() {
                return in.getCoreCacheHelper();
            }

            @Override
            public CacheHelper getReaderCacheHelper() {
                return cacheable ? in.getReaderCacheHelper() : null;
            }
        };
        return new IndexSearcher(hiding);
    }

    /** Half of the first so many documents, of which one in ten is deleted. */
    private static RangeBoxQuery first(int documents) {
        return new RangeBoxQuery(
                "box", Box.builder(2).range(0, 0, documents - 1).range(1, 0, 49).build());
    }

    @Test
    void fewHitsAreEachLookedUp() throws IOException {
        assertEquals(90, searcher(new Listed()).count(first(200)));
        assertEquals(100, asked);
    }

    @Test
    void manyHitsAreNotLookedUp() throws IOException {
        assertEquals(22_500, searcher(new Listed()).count(first(50_000).alone()));
        assertEquals(0, asked);
    }

    @Test
    void liveDocumentsThatCannotBeListedAreAskedOnlyAboutHits() throws IOException {
        assertEquals(22_500, searcher(new Opaque()).count(first(50_000)));
        assertEquals(25_000, asked);
    }

    @Test
    void aWeightDeclinesACostlyCountUnlessItsQueryIsAlone() throws IOException {
        IndexSearcher searcher = searcher(new Listed());
        assertTrue(weightCount(searcher, first(50_000)) < 0);
        assertEquals(22_500, weightCount(searcher, first(50_000).alone()));
    }

    @Test
    void onceTheDeletedPointsAreBuiltACountReadsNoLiveDocuments() throws IOException {
        ManualHost host = new ManualHost();
        DeletionCache usual = DeletionCache.share(new DeletionCache(host));
        try {
            IndexSearcher searcher = searcher(new Opaque(), true);
            assertEquals(22_500, searcher.count(first(50_000)));
            assertEquals(25_000, asked);
            host.runBuilds();
            asked = 0;
            assertEquals(22_500, weightCount(searcher, first(50_000)));
            assertEquals(13_500, searcher.count(first(30_000)));
            assertEquals(0, asked);
        } finally {
            DeletionCache.share(usual);
        }
    }

    private static int weightCount(IndexSearcher searcher, RangeBoxQuery query) throws IOException {
        return searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1)
                .count(searcher.getLeafContexts().getFirst());
    }
}
