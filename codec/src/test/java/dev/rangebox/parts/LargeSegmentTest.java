package dev.rangebox.parts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.NumberKind;
import dev.rangebox.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.FilterNumericDocValues;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.StringHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds every kind of part for a segment whose values would not fit the heap. With {@code -Dtests.slow} it is huge. */
class LargeSegmentTest {
    private static final int DOCUMENTS = Boolean.getBoolean("tests.slow") ? 50_000_000 : 4_000_000;
    private static final byte[] ID = StringHelper.randomId();
    private static final List<String> FIELDS = List.of("time", "status", "bytes");

    @Test
    void buildsInTheHeapOfOneBlock(@TempDir Path folder) throws IOException, InterruptedException {
        String output =
                ChildJvm.run(List.of("-Xmx80m"), LargeSegmentTest.class, folder.toString(), String.valueOf(DOCUMENTS));
        assertTrue(output.contains(DOCUMENTS + " rows"), output);
    }

    private static long valueOf(String field, int doc) {
        int noise = BitMixer.mix32(doc) >>> 1;
        return switch (field) {
            case "time" -> 1_700_000_000_000L + 10L * doc + noise % 5000;
            case "status" -> noise % 7;
            default -> noise >>> 8;
        };
    }

    public static void main(String[] args) throws IOException {
        int docs = Integer.parseInt(args[1]);
        List<ColumnName> names = FIELDS.stream().map(ColumnName::of).toList();
        Part.Order order = new Part.Order("time");
        Part.Counts counts = new Part.Counts(order, List.of(names.get(1)), Map.of(names.get(2), NumberKind.LONG));
        Part.Points points = new Part.Points(names);
        try (Directory index = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(index, new IndexWriterConfig());
                Directory files = new MMapDirectory(Path.of(args[0]))) {
            writer.addDocument(FIELDS.stream()
                    .map(field -> new NumericDocValuesField(field, 0))
                    .toList());
            Computed segment = new Computed(
                    DirectoryReader.open(writer).leaves().getFirst().reader(), docs);
            Map<Part, OpenPart> built = new HashMap<>();
            for (Part part : List.of(order, order.partOf(names.get(1)), order.partOf(names.get(2)), counts, points)) {
                try (IndexOutput file = files.createOutput(part.id(), IOContext.DEFAULT)) {
                    PartWriter.write(part, new Frugal(segment), built, file, () -> {});
                }
                built.put(part, OpenPart.open(files.openInput(part.id(), IOContext.DEFAULT), ID));
            }

            long rows = 0;
            long firstStatus = 0;
            for (CodeTable table : PartTables.assemble(segment, built, order, names)) {
                CodeColumn status = table.column(1);
                rows += table.rows();
                firstStatus += status.rowsBelow(status.ceiling(1));
                assertEquals(1, table.checkpoints().size());
            }
            long expected = IntStream.range(0, docs)
                    .filter(doc -> valueOf("status", doc) == 0)
                    .count();
            assertEquals(expected, firstStatus);
            Box box = Box.builder(3).range(1, 0, 0).range(2, 0, Long.MAX_VALUE).build();
            IndexSearcher searcher = new IndexSearcher(new PointsReader(segment, "box", built.get(points)));
            assertEquals(expected, searcher.count(new RangeBoxQuery("box", box)));
            System.out.println(rows + " rows");
        }
    }

    /** A segment with the fields of a small one, whose values are computed. */
    private static final class Computed extends FilterLeafReader {
        private final int docs;

        Computed(LeafReader fields, int docs) {
            super(fields);
            this.docs = docs;
        }

        @Override
        public int maxDoc() {
            return docs;
        }

        @Override
        public int numDocs() {
            return docs;
        }

        @Override
        public NumericDocValues getNumericDocValues(String field) throws IOException {
            return new FilterNumericDocValues(in.getNumericDocValues(field)) {
                private int doc = -1;

                @Override
                public long longValue() {
                    return valueOf(field, doc);
                }

                @Override
                public boolean advanceExact(int target) {
                    doc = target;
                    return true;
                }

                @Override
                public int nextDoc() {
                    doc = doc + 1 < docs ? doc + 1 : NO_MORE_DOCS;
                    return doc;
                }

                @Override
                public int docID() {
                    return doc;
                }
            };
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

    /** It grants no heap beyond the guess. */
    private record Frugal(LeafReader reader) implements PartSource {
        @Override
        public byte[] segmentId() {
            return ID;
        }

        @Override
        public DocumentTerms terms(String field) {
            return null;
        }

        @Override
        public boolean tryReserve(long bytes) {
            return false;
        }
    }
}
