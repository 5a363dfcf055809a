package dev.rangebox.format;

import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;

/** Indexes uniform points with 30-bit keys. As a program, it merges them into one segment and checks a count. */
public final class UniformIndex {
    static final String FIELD = "box";

    private static final long MIN = 1 << 27;
    private static final long MAX = 7 << 27;

    private UniformIndex() {}

    /** A writer that makes plain files, and merges only when forced. */
    static IndexWriterConfig config(Profile profile) {
        LogDocMergePolicy policy = new LogDocMergePolicy();
        policy.setMergeFactor(10_000);
        policy.setNoCFSRatio(0);
        return new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(profile, FIELD))
                .setUseCompoundFile(false)
                .setMergePolicy(policy);
    }

    /** Adds points, and returns how many are in the {@link #query}. */
    static int add(IndexWriter writer, int axes, int points, long seed) throws IOException {
        Random random = new Random(seed);
        int inside = 0;
        for (int i = 0; i < points; i++) {
            long[] point = new long[axes];
            Arrays.setAll(point, axis -> random.nextInt(1 << 30));
            inside += Arrays.stream(point).allMatch(key -> key >= MIN && key <= MAX) ? 1 : 0;
            writer.addDocument(List.of(new RangeBoxField(FIELD, point)));
        }
        return inside;
    }

    static RangeBoxQuery query(int axes) {
        Box.Builder box = Box.builder(axes);
        for (int axis = 0; axis < axes; axis++) {
            box.range(axis, MIN, MAX);
        }
        return new RangeBoxQuery(FIELD, box.build());
    }

    /** Takes a folder, a profile, the axes and the points. Prints the bytes a point last. */
    public static void main(String[] args) throws IOException {
        int axes = Integer.parseInt(args[2]);
        int points = Integer.parseInt(args[3]);
        IndexWriterConfig config = config(Profile.valueOf(args[1])).setMaxBufferedDocs(points / 20);
        try (Directory directory = FSDirectory.open(Path.of(args[0]));
                IndexWriter writer = new IndexWriter(directory, config)) {
            int inside = add(writer, axes, points, 1);
            writer.forceMerge(1);
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                int counted = new IndexSearcher(reader).count(query(axes));
                if (counted != inside || reader.leaves().size() != 1) {
                    throw new AssertionError(counted + " hits for " + inside + " in " + reader);
                }
                long bytes = RangeBoxStats.of(reader.leaves().getFirst().reader(), FIELD)
                        .sizeInBytes();
                System.out.println((double) bytes / points);
            }
        }
    }
}
