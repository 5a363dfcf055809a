package dev.rangebox.search;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.junit.jupiter.api.Test;

class BestHitsTest {
    private static final int DOCUMENTS = 5000;

    @Test
    void canBeCancelledAmongPoints() throws IOException {
        assertCancelled(1);
    }

    @Test
    void canBeCancelledAmongDocumentsWithSeveralKeys() throws IOException {
        assertCancelled(2);
    }

    private static void assertCancelled(int keys) throws IOException {
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.BALANCED, "box"));
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            for (int doc = 0; doc < DOCUMENTS; doc++) {
                RangeBoxField.Builder point = RangeBoxField.builder("box", 2).add(0, doc);
                for (int key = 0; key < keys; key++) {
                    point.add(1, key - doc);
                }
                writer.addDocument(List.of(point.build()));
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                BestHits best = new BestHits("box", Box.builder(2).build(), 1, false, DOCUMENTS);
                assertThrows(
                        CancellationException.class,
                        () -> best.collect(reader.leaves().getFirst(), () -> {
                            throw new CancellationException();
                        }));
            }
        }
    }
}
