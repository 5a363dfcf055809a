package dev.rangebox.aggregate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.table.TableValues;
import dev.rangebox.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A field with more distinct terms than the heap could hold is merged into several tables, and stays right. */
class ManyTermsTest {
    private static final int DOCUMENTS = Boolean.getBoolean("tests.slow") ? 5_000_000 : 400_000;

    @Test
    void mergesInASmallHeap(@TempDir Path folder) throws Exception {
        String output = ChildJvm.run(List.of("-Xmx48m"), ManyTermsTest.class, folder.toString(), "" + DOCUMENTS);
        assertTrue(output.contains("merged"), output);
        try (Directory directory = FSDirectory.open(folder);
                DirectoryReader reader = DirectoryReader.open(directory)) {
            TableValues values =
                    (TableValues) reader.leaves().getFirst().reader().getBinaryDocValues("box");
            assertTrue(values.tables().size() > 4);
            Summary byTerm =
                    new Summary(List.of(), List.of(new Summary.Split(Grouping.values(1, null), Summary.COUNT)));
            Bucket found =
                    new BoxAggregator(Filter.prefix(1, new BytesRef("77")), byTerm, Guard.NONE).run(reader, "box");
            Set<Object> expected = IntStream.range(0, DOCUMENTS)
                    .mapToObj(ManyTermsTest::term)
                    .filter(term -> term.startsWith("77"))
                    .map(BytesRef::new)
                    .collect(Collectors.toSet());
            assertEquals(expected, found.buckets(0).keySet());
            assertEquals(expected.size(), found.count());
            long[] taken = new long[1];
            Guard tight = bytes -> {
                taken[0] += bytes;
                if (taken[0] > 20_000_000) {
                    throw new IllegalStateException("too many buckets");
                }
            };
            BoxAggregator everyTerm = new BoxAggregator(Filter.ALL, byTerm, tight);
            assertThrows(IllegalStateException.class, () -> everyTerm.run(reader, "box"));
        }
    }

    private static String term(int doc) {
        return Long.toHexString(doc * 0x9E3779B97F4A7C15L) + "-a-rather-long-identifier";
    }

    public static void main(String[] args) throws IOException {
        TableField.Layout layout = new TableField.Layout(2, Set.of(1), 0, List.of(), false);
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(Profile.BALANCED, "box"))
                .setRAMBufferSizeMB(4);
        try (Directory directory = FSDirectory.open(Path.of(args[0]));
                IndexWriter writer = new IndexWriter(directory, config)) {
            for (int doc = 0; doc < Integer.parseInt(args[1]); doc++) {
                writer.addDocument(List.of(layout.newField("box")
                        .add(0, doc)
                        .add(1, new BytesRef(term(doc)))
                        .build()));
            }
            writer.forceMerge(1);
        }
        System.out.println("merged");
    }
}
