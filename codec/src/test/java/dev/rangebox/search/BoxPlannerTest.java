package dev.rangebox.search;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.junit.jupiter.api.Test;

/** Which plan a box takes beside other clauses. */
class BoxPlannerTest {
    private static final int SIZE = 10_000;

    @Test
    void aThinBoxChecksCandidatesOnlyWhereAnotherClauseLeads() throws IOException {
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.COMPACT, "box"));
        Random random = new Random(1);
        try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
            for (int doc = 0; doc < SIZE; doc++) {
                writer.addDocument(List.of(
                        new RangeBoxField("box", random.longs(3, 0, SIZE).toArray())));
            }
            // Values outside the structures make a count too costly to take before the plan is chosen.
            for (int doc = 0; doc < 500; doc++) {
                writer.addDocument(List.of(
                        RangeBoxField.builder("box", 3).add(0, 1).add(0, 2).build()));
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                Box thin = Box.builder(3)
                        .range(0, 9, SIZE - 9)
                        .range(1, 500, 520)
                        .range(2, 9, SIZE - 9)
                        .build();
                Weight weight = new RangeBoxQuery("box", thin)
                        .createWeight(new IndexSearcher(reader), ScoreMode.COMPLETE_NO_SCORES, 1);
                LeafReaderContext leaf = reader.leaves().getFirst();

                ScorerSupplier leading = weight.scorerSupplier(leaf);
                assertNull(leading.get(leading.cost()).twoPhaseIterator());
                assertNotNull(weight.scorerSupplier(leaf).get(1).twoPhaseIterator());
            }
        }
    }
}
