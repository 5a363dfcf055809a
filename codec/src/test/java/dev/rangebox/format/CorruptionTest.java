package dev.rangebox.format;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.aggregate.BoxAggregator;
import dev.rangebox.aggregate.Encoding;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Grouping;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Measure;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.aggregate.TableField;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.search.RangeBoxTopQuery;
import dev.rangebox.table.TableValues;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.tests.util.TestUtil;
import org.apache.lucene.util.BitUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

class CorruptionTest {
    private static Directory index(int axes, long seed) throws IOException {
        Directory directory = new ByteBuffersDirectory();
        IndexWriterConfig config =
                UniformIndex.config(Profile.BALANCED).setCodec(TestUtil.alwaysDocValuesFormat(TestFormats.small(seed)));
        try (IndexWriter writer = new IndexWriter(directory, config)) {
            UniformIndex.add(writer, axes, 300, seed);
            writer.addDocument(List.of(RangeBoxField.builder(UniformIndex.FIELD, axes)
                    .add(0, 1)
                    .add(0, 2)
                    .build()));
            for (int empty = seed % 2 == 0 ? 400 : 5; empty > 0; empty--) {
                writer.addDocument(List.of());
            }
        }
        return directory;
    }

    /** A copy in which our file with the given extension is changed. */
    private static Directory changed(Directory source, String extension, UnaryOperator<byte[]> change)
            throws IOException {
        Directory copy = new ByteBuffersDirectory();
        for (String name : source.listAll()) {
            try (IndexInput in = source.openInput(name, IOContext.READONCE);
                    IndexOutput out = copy.createOutput(name, IOContext.DEFAULT)) {
                byte[] bytes = new byte[(int) in.length()];
                in.readBytes(bytes, 0, bytes.length);
                bytes = name.endsWith(extension) ? change.apply(bytes) : bytes;
                out.writeBytes(bytes, bytes.length);
            }
        }
        return copy;
    }

    private static byte[] damage(byte[] bytes, Random random) {
        int at = random.nextInt(bytes.length);
        if (random.nextInt(10) > 0) {
            bytes[at] ^= (byte) (random.nextBoolean() ? 1 << random.nextInt(8) : 1 + random.nextInt(255));
            return bytes;
        }
        System.arraycopy(bytes, at + 1, bytes, at, bytes.length - at - 1);
        return Arrays.copyOf(bytes, bytes.length - 1);
    }

    @ParameterizedTest
    @CsvSource({"2, 1", "2, 2", "2, 4096", "3, 3", "3, 4", "3, 8193", "5, 6"})
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aFlippedOrMissingByteIsReportedAndHangsNoSearch(int axes, long seed) throws IOException {
        Random random = new Random(seed);
        assertDamageIsReported(
                index(axes, seed), random, reader -> searchUntilItEnds(new IndexSearcher(reader), axes, random));
    }

    @ParameterizedTest
    @FieldSource("dev.rangebox.format.SampleTables#NAMES")
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void damageToATableIsReportedAndHangsNoSummary(String name) throws IOException {
        Directory intact = new ByteBuffersDirectory();
        try (IndexWriter writer =
                new IndexWriter(intact, UniformIndex.config(Profile.BALANCED).setUseCompoundFile(false))) {
            writer.addDocuments(new SampleTables(name).documents());
        }
        try (DirectoryReader reader = DirectoryReader.open(intact)) {
            assertInstanceOf(
                    TableValues.class, reader.leaves().getFirst().reader().getBinaryDocValues(UniformIndex.FIELD));
            assertEquals(0, summarizeUntilItEnds(reader));
        }
        assertDamageIsReported(intact, new Random(name.hashCode()), CorruptionTest::summarizeUntilItEnds);
    }

    private static void assertDamageIsReported(Directory intact, Random random, Consumer<DirectoryReader> use)
            throws IOException {
        for (int round = 0; round < Integer.getInteger("tests.damages", 500); round++) {
            Directory damaged = changed(intact, round % 10 == 0 ? ".dvm" : ".dvd", bytes -> damage(bytes, random));
            assertThrows(CorruptIndexException.class, () -> {
                try (DirectoryReader reader = DirectoryReader.open(damaged)) {
                    use.accept(reader);
                    reader.leaves().getFirst().reader().checkIntegrity();
                }
            });
        }
    }

    /** Returns how many summaries failed: any end will do, short of an exhausted heap. */
    private static int summarizeUntilItEnds(DirectoryReader reader) {
        int failures = 0;
        for (int axis = 0; axis < 4; axis++) {
            List<Measure> measures =
                    axis % 2 == 0 ? List.of() : List.of(new Measure(TableField.metric(0), Encoding.LONG, true, true));
            Summary.Split groups = new Summary.Split(Grouping.values(axis, null), new Summary(measures, List.of()));
            Filter filter = Filter.and(List.of(Filter.range(0, 7L * axis, 220), Filter.range(2, 0, axis)));
            try {
                new BoxAggregator(filter, new Summary(List.of(), List.of(groups)), Guard.NONE)
                        .run(reader, UniformIndex.FIELD);
            } catch (IOException | RuntimeException | AssertionError e) {
                failures++;
            }
        }
        return failures;
    }

    /** Returns how many searches failed: any end will do. */
    private static int searchUntilItEnds(IndexSearcher searcher, int axes, Random random) {
        int failures = 0;
        for (int query = 0; query < 8; query++) {
            Box.Builder builder = Box.builder(axes);
            for (int axis = 0; query > 0 && axis < axes; axis++) {
                builder.range(axis, random.nextInt(1 << 29), (1 << 29) + random.nextInt(1 << 29));
            }
            Box box = builder.build();
            try {
                searcher.count(new RangeBoxQuery(UniformIndex.FIELD, box));
                searcher.search(new RangeBoxQuery(UniformIndex.FIELD, box), 1000);
                searcher.search(new RangeBoxTopQuery(UniformIndex.FIELD, box, query % axes, query < 4, 3), 3);
            } catch (IOException | RuntimeException | AssertionError e) {
                failures++;
            }
        }
        return failures;
    }

    @Test
    void aMergeDoesNotCopyDamage() throws IOException {
        Directory damaged = changed(index(3, 1), ".dvd", bytes -> {
            bytes[400] ^= 1;
            return bytes;
        });
        IndexWriterConfig config = UniformIndex.config(Profile.BALANCED).setMergeScheduler(new SerialMergeScheduler());
        IndexWriter writer = new IndexWriter(damaged, config);
        UniformIndex.add(writer, 3, 10, 2);
        assertThrows(CorruptIndexException.class, () -> writer.forceMerge(1));
        assertInstanceOf(CorruptIndexException.class, writer.getTragicException());
    }

    @Test
    void aNewerVersionIsRefusedByName() throws IOException {
        Directory newer = changed(index(2, 1), ".dvm", bytes -> {
            int versionAt = CodecUtil.headerLength(RangeBoxDocValuesFormat.META_CODEC) - Integer.BYTES;
            BitUtil.VH_BE_INT.set(bytes, versionAt, RangeBoxDocValuesFormat.VERSION_CURRENT + 1);
            CRC32 checksum = new CRC32();
            checksum.update(bytes, 0, bytes.length - Long.BYTES);
            BitUtil.VH_BE_LONG.set(bytes, bytes.length - Long.BYTES, checksum.getValue());
            return bytes;
        });
        IndexFormatTooNewException refusal =
                assertThrows(IndexFormatTooNewException.class, () -> DirectoryReader.open(newer));
        assertEquals(RangeBoxDocValuesFormat.VERSION_CURRENT + 1, refusal.getVersion());
        assertTrue(refusal.getMessage().contains("upgrade range-box"), refusal.getMessage());
    }
}
