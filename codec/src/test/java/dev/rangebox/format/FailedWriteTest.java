package dev.rangebox.format;

import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeScheduler;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.FilterIndexOutput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.tests.store.MockDirectoryWrapper;
import org.apache.lucene.tests.util.LuceneTestCase;

/** A flush or merge that ends early leaves the last commit whole, and no file open or behind. */
public class FailedWriteTest extends LuceneTestCase {
    private static final int AXES = 3;

    private static IndexWriterConfig config() {
        return UniformIndex.config(Profile.BALANCED).setMergeScheduler(new SerialMergeScheduler());
    }

    private static int commitTwoSegments(Directory directory, int points) throws IOException {
        try (IndexWriter writer = new IndexWriter(directory, config().setRAMBufferSizeMB(64))) {
            int inside = UniformIndex.add(writer, AXES, points, 1);
            writer.flush();
            return inside + UniformIndex.add(writer, AXES, points, 2);
        }
    }

    private static void assertOnlyTheCommit(Directory directory, int inside) throws IOException {
        Set<String> files = new TreeSet<>(Arrays.asList(directory.listAll()));
        files.remove(IndexWriter.WRITE_LOCK_NAME);
        files.removeAll(SegmentInfos.readLatestCommit(directory).files(true));
        assertEquals(Set.of(), files);
        try (DirectoryReader reader = DirectoryReader.open(directory)) {
            assertEquals(inside, new IndexSearcher(reader).count(UniformIndex.query(AXES)));
        }
    }

    private static void failToWrite(Directory directory, boolean merge) throws IOException {
        IndexWriter writer = new IndexWriter(directory, config());
        expectThrowsAnyOf(Arrays.asList(IOException.class, AlreadyClosedException.class), () -> {
            if (merge) {
                writer.forceMerge(1);
            } else {
                UniformIndex.add(writer, AXES, 4000, 3);
                writer.flush();
            }
        });
        writer.rollback();
        // Whatever the codec, a writer that has failed deletes nothing. The next one deletes what no commit names.
        new IndexWriter(directory, config()).rollback();
    }

    public void testFullDisk() throws IOException {
        for (int round = 0; round < 12; round++) {
            // Closing the mock directory fails if a file is still open.
            try (MockDirectoryWrapper directory = new MockDirectoryWrapper(random(), new ByteBuffersDirectory())) {
                int inside = commitTwoSegments(directory, 2000);
                directory.setMaxSizeInBytes(directory.sizeInBytes() + 1 + random().nextInt(1 << (4 + round)));
                failToWrite(directory, round % 2 == 0);
                directory.setMaxSizeInBytes(0);
                assertOnlyTheCommit(directory, inside);
            }
        }
    }

    public void testErrorAtEachStepOfOurWriter() throws IOException {
        for (int round = 0; round < 24; round++) {
            try (MockDirectoryWrapper directory = new MockDirectoryWrapper(random(), new ByteBuffersDirectory())) {
                int inside = commitTwoSegments(directory, 2000);
                AtomicLong stepsLeft = new AtomicLong(round / 2);
                directory.failOn(new MockDirectoryWrapper.Failure() {
                    @Override
                    public void eval(MockDirectoryWrapper dir) throws IOException {
                        if (callStackContains(RangeBoxConsumer.class) && stepsLeft.getAndDecrement() == 0) {
                            throw new IOException("a disk error");
                        }
                    }
                });
                failToWrite(directory, round % 2 == 0);
                assertOnlyTheCommit(directory, inside);
            }
        }
    }

    public void testAnAbortedMergeStopsWithinItsNextBuffer() throws IOException {
        try (Directory store = new ByteBuffersDirectory()) {
            int inside = commitTwoSegments(store, 50_000);
            AtomicLong written = new AtomicLong();
            MergePolicy.OneMerge[] running = new MergePolicy.OneMerge[1];
            long abortAt = 1L + random().nextInt(2_000_000);
            Directory watched = new FilterDirectory(store) {
                @Override
                public IndexOutput createOutput(String name, IOContext context) throws IOException {
                    return new FilterIndexOutput(name, name, in.createOutput(name, context)) {
                        @Override
                        public void writeBytes(byte[] bytes, int offset, int length) throws IOException {
                            if (name.endsWith(".dvd") && written.addAndGet(length) > abortAt) {
                                running[0].setAborted();
                            }
                            out.writeBytes(bytes, offset, length);
                        }
                    };
                }
            };
            MergeScheduler once = new MergeScheduler() {
                @Override
                public void merge(MergeSource source, MergeTrigger trigger) throws IOException {
                    if (running[0] == null) {
                        running[0] = source.getNextMerge();
                        if (running[0] != null) {
                            source.merge(running[0]);
                        }
                    }
                }

                @Override
                public void close() {}
            };
            IndexWriter writer = new IndexWriter(watched, config().setMergeScheduler(once));
            writer.forceMerge(1, false);
            writer.rollback();
            assertTrue(running[0].isAborted());
            assertTrue(written + " bytes after " + abortAt, written.get() < abortAt + 20_000);
            assertOnlyTheCommit(store, inside);
        }
    }
}
