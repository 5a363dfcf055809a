package dev.rangebox.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.aggregate.BoxAggregator;
import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Encoding;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Grouping;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Measure;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.aggregate.TableField;
import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

/** The manual's example of grouped counts and metrics. */
class GroupedCountsTest {
    @Test
    void milesByOrigin() throws IOException {
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.BALANCED, "trip"));
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            TableField.Layout layout = new TableField.Layout(2, Set.of(1), 0, List.of(Encoding.LONG), false);
            for (long day = 0; day < 100; day++) {
                BytesRef origin = new BytesRef(day % 2 == 0 ? "ORD" : "DFW");
                writer.addDocument(List.of(layout.newField("trip")
                        .add(0, day)
                        .add(1, origin)
                        .add(TableField.metric(0), 700)
                        .build()));
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                Summary miles =
                        new Summary(List.of(new Measure(TableField.metric(0), Encoding.LONG, false, false)), List.of());
                Summary byOrigin = new Summary(List.of(), List.of(new Summary.Split(Grouping.values(1, null), miles)));
                Bucket all = new BoxAggregator(Filter.range(0, 10, 19), byOrigin, Guard.NONE).run(reader, "trip");
                Bucket chicago = all.buckets(0).get(new BytesRef("ORD"));
                assertEquals(5, chicago.count());
                assertEquals(3500, chicago.totals(0).sum());
            }
        }
    }
}
