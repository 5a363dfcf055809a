package dev.rangebox.example;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.search.RangeBoxQuery;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/** Indexes 10,000 products by price and weight into the folder given as the argument, and counts a box. */
public final class LuceneExample {
    private LuceneExample() {}

    public static void main(String[] args) throws IOException {
        IndexWriterConfig config = new IndexWriterConfig().setCodec(new RangeBoxCodec(Profile.BALANCED, "offer"));
        try (Directory directory = FSDirectory.open(Path.of(args[0]));
                IndexWriter writer = new IndexWriter(directory, config)) {
            for (long price = 0; price < 100; price++) {
                for (long weight = 0; weight < 100; weight++) {
                    writer.addDocument(List.of(new RangeBoxField("offer", price, weight)));
                }
            }
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                Box box = Box.builder(2).range(0, 10, 19).range(1, 50, 54).build();
                int hits = new IndexSearcher(reader).count(new RangeBoxQuery("offer", box));
                System.out.println(hits + " hits"); // 50 hits
            }
        }
    }
}
