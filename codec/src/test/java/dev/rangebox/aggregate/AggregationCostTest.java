package dev.rangebox.aggregate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.FilterIndexInput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

/** Counts the pages that a panel reads, which must not follow the number of documents. */
class AggregationCostTest {
    private static final int DAY = 1 << 20;
    private static final int DAYS = 8;

    private long pages;

    @Test
    void sixteenTimesTheDocumentsReadFewMorePages() throws IOException {
        Summary perDay = new Summary(List.of(new Measure(TableField.metric(0), Encoding.LONG, false, true)), List.of());
        Summary days = split(Grouping.steps(0, time -> time / DAY, null), perDay);
        List<Summary> panels =
                List.of(days, split(Grouping.values(1, null), split(Grouping.values(2, null), Summary.COUNT)));
        long[] small = pages(1 << 15, panels);
        long[] large = pages(1 << 19, panels);
        for (int panel = 0; panel < panels.size(); panel++) {
            assertTrue(large[panel] <= 4 * small[panel], Arrays.toString(small) + " " + Arrays.toString(large));
        }
    }

    /** The latest hits lie far from the end of the rows, and no range says so. */
    @Test
    void aPageIsBoundedCloseToItsLastHit() throws IOException {
        TableField.Layout layout = new TableField.Layout(2, Set.of(), 0, List.of(), false);
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.BALANCED, "box"));
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            for (int time = 0; time < 30_000; time++) {
                writer.addDocument(List.of(layout.newField("box")
                        .add(0, time)
                        .add(1, time / 10_000)
                        .build()));
            }
            writer.forceMerge(1);
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                BoxSegment segment = new BoxSegment(reader.leaves().getFirst().reader(), "box", Guard.NONE);
                for (Filter middle : List.of(Filter.keys(1, 1), Filter.range(0, 10_000, 19_999))) {
                    long latest = 20_000 - segment.bound(middle, 0, Long.MIN_VALUE, Long.MAX_VALUE, true, 20);
                    long earliest = segment.bound(middle, 0, Long.MIN_VALUE, Long.MAX_VALUE, false, 20) - 9_999;
                    assertTrue(latest >= 20 && latest <= 80, latest + " hits");
                    assertTrue(earliest >= 20 && earliest <= 80, earliest + " hits");
                }
            }
        }
    }

    private static Summary split(Grouping grouping, Summary each) {
        return new Summary(List.of(), List.of(new Summary.Split(grouping, each)));
    }

    private long[] pages(int size, List<Summary> panels) throws IOException {
        Random random = new Random(size);
        TableField.Layout layout = new TableField.Layout(3, Set.of(1), 0, List.of(Encoding.LONG), false);
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(Profile.BALANCED, "box"))
                .setUseCompoundFile(false)
                .setRAMBufferSizeMB(128);
        try (Directory directory = counting(new ByteBuffersDirectory());
                IndexWriter writer = new IndexWriter(directory, config)) {
            int expected = 0;
            for (int doc = 0; doc < size; doc++) {
                long time = (long) doc * DAYS * DAY / size;
                int level = random.nextInt(5);
                expected += time >= DAY / 3 && level >= 1 ? 1 : 0;
                writer.addDocument(List.of(layout.newField("box")
                        .add(0, time)
                        .add(1, new BytesRef("host" + random.nextInt(12)))
                        .add(2, level)
                        .add(TableField.metric(0), random.nextInt(500))
                        .build()));
            }
            Filter filter = Filter.and(List.of(Filter.range(0, DAY / 3, Long.MAX_VALUE), Filter.range(2, 1, 9)));
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                long[] read = new long[panels.size()];
                for (int panel = 0; panel < read.length; panel++) {
                    pages = 0;
                    Bucket all = new BoxAggregator(filter, panels.get(panel), Guard.NONE).run(reader, "box");
                    assertEquals(expected, all.count());
                    read[panel] = pages;
                    assertTrue(pages > 0);
                }
                return read;
            }
        }
    }

    private Directory counting(Directory inner) {
        return new FilterDirectory(inner) {
            @Override
            public IndexInput openInput(String name, IOContext context) throws IOException {
                return new Counting(in.openInput(name, context));
            }
        };
    }

    private final class Counting extends FilterIndexInput {
        Counting(IndexInput in) {
            super("counting", in);
        }

        @Override
        public void readBytes(byte[] bytes, int offset, int length) throws IOException {
            pages++;
            in.readBytes(bytes, offset, length);
        }

        @Override
        public IndexInput slice(String description, long offset, long length) throws IOException {
            return new Counting(in.slice(description, offset, length));
        }

        @Override
        public IndexInput clone() {
            return new Counting(in.clone());
        }
    }
}
