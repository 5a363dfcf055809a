package dev.rangebox.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.search.RangeBoxTopQuery;
import dev.rangebox.testing.CountingMemory;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.IOUtils;

/** One segment of one block in a real profile, searched through Lucene's searcher, that counts every probe of its field. */
final class ProbedSegment implements Closeable {
    private static final String FIELD = "box";

    private final Path folder;
    private final Directory directory;
    private final DirectoryReader reader;
    private final StoredField stored;
    private final CountingMemory[] regions;
    private final IndexSearcher searcher;

    /** Indexes each document's key on each axis, in a new folder under {@code parent}. */
    ProbedSegment(Path parent, Profile profile, long[][] keys) throws IOException {
        folder = Files.createTempDirectory(parent, "segment");
        directory = new MMapDirectory(folder);
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(profile, FIELD))
                .setUseCompoundFile(false)
                .setRAMBufferSizeMB(1024);
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            for (int doc = 0; doc < keys[0].length; doc++) {
                long[] point = new long[keys.length];
                for (int axis = 0; axis < keys.length; axis++) {
                    point[axis] = keys[axis][doc];
                }
                writer.addDocument(List.of(new RangeBoxField(FIELD, point)));
            }
        }
        reader = DirectoryReader.open(directory);
        LeafReader leaf = reader.leaves().getFirst().reader();
        stored = Objects.requireNonNull(BoxValues.of(leaf.getBinaryDocValues(FIELD))).field;
        assertEquals(keys[0].length, stored.blocks[0].size, "the heap is too small for one block");
        regions = Arrays.stream(stored.sources)
                .map(source -> new CountingMemory(source.open()))
                .toArray(CountingMemory[]::new);
        searcher = new IndexSearcher(new Probed(leaf));
        searcher.setQueryCache(null);
    }

    private final class Probed extends FilterLeafReader {
        Probed(LeafReader leaf) {
            super(leaf);
        }

        @Override
        public BinaryDocValues getBinaryDocValues(String field) {
            return new BoxValues(stored, regions);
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

    int count(Box box) throws IOException {
        return searcher.count(new RangeBoxQuery(FIELD, box));
    }

    /** The first hits, in the order of the documents. */
    int[] list(Box box, int most) throws IOException {
        return docs(new RangeBoxQuery(FIELD, box), most);
    }

    /** The best hit by the last axis, if there is one. */
    int[] top(Box box, boolean descending) throws IOException {
        return docs(new RangeBoxTopQuery(FIELD, box, box.axes() - 1, descending, 1), 1);
    }

    private int[] docs(Query query, int most) throws IOException {
        return Arrays.stream(searcher.search(query, most).scoreDocs)
                .mapToInt(hit -> hit.doc)
                .toArray();
    }

    /** The probes since the last call. */
    long takeProbes() {
        return IntStream.range(0, regions.length)
                .mapToLong(region -> regions[region].takeProbes())
                .sum();
    }

    long bytes() {
        return stored.sizeInBytes;
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(reader, directory);
        IOUtils.rm(folder);
    }
}
