package dev.rangebox.parts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.table.Addends;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.NumberKind;
import dev.rangebox.testing.FieldValues;
import dev.rangebox.testing.FieldValues.Spread;
import dev.rangebox.testing.OwnDeletionCache;
import dev.rangebox.testing.TableOracle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the tables that are put together from parts with the values that the documents were given. */
class PartTablesTest {
    private static final Part.Order BY_TIME = new Part.Order("time");
    private static final ColumnName TIME = ColumnName.of("time");
    private static final ColumnName STATUS = ColumnName.of("status");
    private static final ColumnName BYTES = ColumnName.of("bytes");
    private static final Part.Counts COUNTS = new Part.Counts(BY_TIME, List.of(STATUS), Map.of(BYTES, NumberKind.LONG));

    @RegisterExtension
    final OwnDeletionCache cache = new OwnDeletionCache();

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, Boolean.getBoolean("tests.slow") ? 500 : Integer.getInteger("tests.rounds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void tablesHoldWhatTheDocumentsDo(int seed) throws IOException {
        Random random = new Random(7919L * seed);
        int docs = new int[] {1, 200, 3000, 6000, 12_000}[seed % 5];
        Map<String, FieldValues> fields = new TreeMap<>();
        for (String name : List.of("time", "number", "other", "place", "keyword", "tag", PartedSegment.BINARY)) {
            fields.put(
                    name,
                    FieldValues.random(random, docs, List.of("keyword", "tag").contains(name)));
        }
        // Binary doc values may repeat a term, as numbers do.
        fields.compute(PartedSegment.BINARY, (name, drawn) -> new FieldValues(drawn.byDoc(), true, NumberKind.LONG));
        Map<ColumnName, FieldValues> columns = new TreeMap<>();
        fields.forEach((name, values) -> columns.put(ColumnName.of(name), values));
        for (ColumnName.Half half : List.of(ColumnName.Half.LATITUDE, ColumnName.Half.LONGITUDE)) {
            columns.put(new ColumnName("place", half), halves(fields.get("place"), half));
        }
        columns.put(ColumnName.of("absent"), new FieldValues(new long[docs][0], false, NumberKind.LONG));
        Directory files = random.nextInt(3) > 0 ? new MMapDirectory(folder) : new NIOFSDirectory(folder);
        try (PartedSegment segment = new PartedSegment(files, fields)) {
            segment.blockDocs = random.nextBoolean() ? docs : 1 + docs / 4 + random.nextInt(docs);
            Part.Order order = new Part.Order(Arrays.asList("time", "time", "time", "keyword", "absent", null)
                    .get(random.nextInt(6)));
            for (ColumnName name : columns.keySet()) {
                segment.build(order.partOf(name));
            }
            segment.build(new Part.Counts(order, List.of(), Map.of()));
            for (int left = 8; left > 0; left--) {
                Map<ColumnName, NumberKind> sums = new HashMap<>();
                some(random, columns, 3)
                        .forEach(name -> sums.put(name, columns.get(name).kind()));
                segment.build(new Part.Counts(order, some(random, columns, 3), sums));
            }
            for (int round = 0; round < 2; round++) {
                List<ColumnName> names = some(random, columns, 2 * columns.size());
                Map<Integer, FieldValues> expected = new HashMap<>();
                names.forEach(name -> expected.put(expected.size(), columns.get(name)));
                List<CodeTable> tables = PartTables.assemble(segment.reader(), segment.built, order, names);
                assertTrue(TableOracle.check(random, segment.reader(), tables, expected) > 0 || docs < 3000);
                segment.delete(doc -> random.nextInt(5) == 0);
                TableOracle.check(
                        random,
                        segment.reader(),
                        PartTables.assemble(segment.reader(), segment.built, order, names),
                        expected);
            }
        }
    }

    private static FieldValues halves(FieldValues places, ColumnName.Half half) {
        long[][] byDoc = Stream.of(places.byDoc())
                .map(values -> LongStream.of(values)
                        .map(value -> half == ColumnName.Half.LATITUDE ? value >> 32 : value << 32 >> 32)
                        .toArray())
                .toArray(long[][]::new);
        return new FieldValues(byDoc, false, NumberKind.LONG);
    }

    private static List<ColumnName> some(Random random, Map<ColumnName, FieldValues> columns, int most) {
        List<ColumnName> names = new ArrayList<>(columns.keySet());
        Collections.shuffle(names, random);
        return names.subList(0, Math.min(names.size(), random.nextInt(most + 1)));
    }

    @ParameterizedTest
    @EnumSource(names = {"MANY", "AROUND_ZERO", "WIDEST_DIRECT"})
    void manyNumbersNeedNoDictionary(Spread spread) throws IOException {
        Random random = new Random(3);
        NumberKind kind = spread == Spread.MANY ? NumberKind.FLOAT : NumberKind.LONG;
        FieldValues bytes = FieldValues.of(random, 6000, false, kind, spread, 0.01, 0);
        try (PartedSegment segment = new PartedSegment(new MMapDirectory(folder), Map.of("bytes", bytes))) {
            segment.build(new Part.Counts(BY_TIME, List.of(BYTES), Map.of()));
            segment.build(new Part.Counts(BY_TIME, List.of(), Map.of(BYTES, kind)));
            List<CodeTable> tables = PartTables.assemble(segment.reader(), segment.built, BY_TIME, List.of(BYTES));
            assertInstanceOf(DirectColumn.class, tables.getFirst().column(0));
            assertEquals(1, TableOracle.check(random, segment.reader(), tables, Map.of(0, bytes)));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SOME", "ANY"})
    void termsAreCopiedOnlyIfTheyTakeLittleRoom(Spread spread) throws IOException {
        Random random = new Random(4);
        FieldValues status = FieldValues.of(random, 9000, true, NumberKind.LONG, spread, 0.01, 0.01);
        try (PartedSegment segment = new PartedSegment(new MMapDirectory(folder), Map.of("status", status))) {
            segment.blockDocs = 5000;
            segment.build(BY_TIME.partOf(STATUS));
            List<CodeTable> tables = PartTables.assemble(segment.reader(), segment.built, BY_TIME, List.of(STATUS));
            assertEquals(spread == Spread.SOME, tables.getLast().column(0) instanceof TermColumn.Stored);
            TableOracle.check(random, segment.reader(), tables, Map.of(0, status));
        }
    }

    private PartedSegment logs() throws IOException {
        Random random = new Random(1);
        int docs = 4000;
        PartedSegment segment = new PartedSegment(
                new MMapDirectory(folder),
                Map.of(
                        "time", FieldValues.of(random, docs, false, NumberKind.LONG, Spread.NEARLY_RISING, 0, 0),
                        "status", FieldValues.of(random, docs, true, NumberKind.LONG, Spread.FEW, 0, 0),
                        "bytes", FieldValues.of(random, docs, false, NumberKind.LONG, Spread.SOME, 0, 0)));
        segment.build(COUNTS);
        return segment;
    }

    private static CodeTable table(LeafReader reader, PartedSegment segment) throws IOException {
        return PartTables.assemble(reader, segment.built, BY_TIME, List.of(BYTES, STATUS, TIME))
                .getFirst();
    }

    @Test
    void aMissingColumnMeansNoTablesUnlessTheSegmentLacksItsField() throws IOException {
        try (PartedSegment segment = logs()) {
            LeafReader reader = segment.reader();
            assertEquals(2, table(reader, segment).orderAxis());
            assertNull(PartTables.assemble(reader, segment.built, new Part.Order(null), List.of()));
            assertNotNull(PartTables.assemble(reader, segment.built, BY_TIME, List.of(ColumnName.of("absent"))));
            segment.built.remove(BY_TIME.partOf(STATUS)).close();
            assertNull(PartTables.assemble(reader, segment.built, BY_TIME, List.of(STATUS)));
        }
    }

    /** A user's view of a segment, which hides a field, or has live documents that no other reader shares. */
    private static final class Restricted extends FilterLeafReader {
        private final String hidden;
        private final boolean ownDocuments;

        Restricted(LeafReader in, String hidden, boolean ownDocuments) {
            super(in);
            this.hidden = hidden;
            this.ownDocuments = ownDocuments;
        }

        @Override
        public FieldInfos getFieldInfos() {
            return new FieldInfos(StreamSupport.stream(in.getFieldInfos().spliterator(), false)
                    .filter(info -> !info.name.equals(hidden))
                    .toArray(FieldInfo[]::new));
        }

        @Override
        public CacheHelper getCoreCacheHelper() {
            return in.getCoreCacheHelper();
        }

        @Override
        public CacheHelper getReaderCacheHelper() {
            return ownDocuments ? null : in.getReaderCacheHelper();
        }
    }

    @Test
    void aHiddenFieldShowsInNoColumnAxisSumOrOrder() throws IOException {
        try (PartedSegment segment = logs()) {
            assertTrue(table(segment.reader(), segment).checkpoints().getFirst().sums(0, Addends.HIGH));
            CodeTable noBytes = table(new Restricted(segment.reader(), "bytes", false), segment);
            assertNull(noBytes.column(0));
            assertFalse(noBytes.checkpoints().getFirst().sums(0, Addends.HIGH));
            CodeTable noStatus = table(new Restricted(segment.reader(), "status", false), segment);
            assertNull(noStatus.column(1));
            assertEquals(List.of(), noStatus.checkpoints());
            CodeTable noTime = table(new Restricted(segment.reader(), "time", false), segment);
            assertNull(noTime.column(2));
            assertEquals(-1, noTime.orderAxis());
        }
    }

    private static Object deletedRows(LeafReader reader, PartedSegment segment, double patience) throws IOException {
        CodeTable table = table(reader, segment);
        Checkpoints counts = table.checkpoints().getFirst();
        return table.deletedRows(reader, counts, patience);
    }

    @Test
    void aUsersOwnLiveDocumentsAreNeverCached() throws IOException {
        try (PartedSegment segment = logs()) {
            segment.delete(doc -> doc % 7 == 0);
            LeafReader own = new Restricted(segment.reader(), "", true);
            assertNull(deletedRows(own, segment, Double.POSITIVE_INFINITY));
            assertEquals(0, cache.host.reserved);
            assertNotNull(deletedRows(segment.reader(), segment, Double.POSITIVE_INFINITY));
            assertNull(deletedRows(own, segment, Double.POSITIVE_INFINITY));
        }
    }

    @Test
    void deletedRowsAreBuiltInTheBackgroundAndGoWithTheirPart() throws IOException {
        try (PartedSegment segment = logs()) {
            segment.delete(doc -> doc % 7 == 0);
            assertNull(deletedRows(segment.reader(), segment, 0));
            cache.host.runBuilds();
            assertNotNull(deletedRows(segment.reader(), segment, 0));
            assertTrue(cache.host.reserved > 0);
            segment.built.remove(COUNTS).close();
            assertEquals(0, cache.host.reserved);
        }
    }

    @Test
    void aBuildThatOutwaitsItsPartsGivesUp() throws IOException {
        try (PartedSegment segment = logs()) {
            segment.delete(doc -> doc % 7 == 0);
            assertNull(deletedRows(segment.reader(), segment, 0));
            segment.built.remove(BY_TIME.partOf(BYTES)).close();
            segment.built.remove(COUNTS).close();
            cache.host.runBuilds();
            assertEquals(0, cache.host.reserved);
            segment.build(COUNTS);
            assertNotNull(deletedRows(segment.reader(), segment, Double.POSITIVE_INFINITY));
        }
    }
}
