package dev.rangebox.table;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.aggregate.Encoding;
import dev.rangebox.aggregate.TableField;
import dev.rangebox.format.RangeBoxDocValuesFormat;
import dev.rangebox.format.TestFormats;
import dev.rangebox.testing.FieldValues;
import dev.rangebox.testing.OwnDeletionCache;
import dev.rangebox.testing.TableOracle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.tests.util.TestUtil;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the tables of a mapped box with the values that its documents were given. */
class StoredTableTest {
    private static final int AXES = 4;
    private static final Set<Integer> TERM_AXES = Set.of(1, 3);

    @RegisterExtension
    final OwnDeletionCache cache = new OwnDeletionCache();

    static IntStream seeds() {
        return IntStream.range(0, Boolean.getBoolean("tests.slow") ? 300 : 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void tablesHoldWhatTheDocumentsDo(int seed, @TempDir Path folder) throws IOException {
        Random random = new Random(977L * seed);
        int docs = new int[] {1, 130, 3000, 7000}[seed % 4];
        Map<Integer, FieldValues> columns = new HashMap<>();
        for (int axis = 0; axis < AXES; axis++) {
            columns.put(axis, FieldValues.random(random, docs, TERM_AXES.contains(axis)));
        }
        FieldValues metric = FieldValues.random(random, docs, false);
        columns.put(TableField.metric(0), metric);
        List<Encoding> encodings = List.of(Encoding.valueOf(metric.kind().name()));
        TableField.Layout layout = new TableField.Layout(AXES, TERM_AXES, random.nextInt(2) - 1, encodings, false);
        IndexWriterConfig config = new IndexWriterConfig()
                .setMergePolicy(NoMergePolicy.INSTANCE)
                .setCodec(TestUtil.alwaysDocValuesFormat(
                        seed % 3 == 0 ? TestFormats.small(seed) : new RangeBoxDocValuesFormat()));
        try (Directory directory = random.nextInt(3) > 0 ? new MMapDirectory(folder) : new NIOFSDirectory(folder);
                IndexWriter writer = new IndexWriter(directory, config)) {
            for (int doc = 0; doc < docs; doc++) {
                String fate = doc > 0 && random.nextInt(5) == 0 ? "gone" : "kept";
                writer.addDocument(List.of(row(layout, columns, doc), new StringField("fate", fate, Field.Store.NO)));
            }
            writer.deleteDocuments(new Term("fate", "gone"));
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                LeafReader segment = reader.leaves().getFirst().reader();
                List<CodeTable> tables = ((TableValues) segment.getBinaryDocValues("box")).tables();
                assertTrue(TableOracle.check(random, segment, tables, columns) > 0 || docs < 3000);
            }
        }
    }

    private static TableField row(TableField.Layout layout, Map<Integer, FieldValues> columns, int doc) {
        TableField.Builder row = layout.newField("box");
        columns.forEach((column, values) -> {
            for (long value : values.byDoc()[doc]) {
                if (values.terms()) {
                    row.add(column, FieldValues.term(value));
                } else {
                    row.add(column, value);
                }
            }
        });
        return row.build();
    }
}
