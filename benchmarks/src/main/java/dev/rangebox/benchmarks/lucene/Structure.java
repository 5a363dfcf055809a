package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.workload.DataSet;
import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Mark;
import dev.rangebox.format.RangeBoxCodec;
import dev.rangebox.search.RangeBoxField;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.LongField;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;

/**
 * An index that holds one peer's field and nothing else, so that its size and build time are that field's. All the
 * indices of a data set have the same documents in the same segments.
 */
record Structure(Peer peer, int axes) {
    /** The ordinary fields: a {@code LongField} for every axis, and the terms of the joins. */
    static final Structure PLAIN = new Structure(Peer.BOOL, DataSet.AXES);

    static final String POINT_FIELD = "point";
    static final String TERM_FIELD = "mark";

    private static final List<Mark> TERMS = List.of(Mark.RARE, Mark.COMMON);

    /** The index that a peer searches. The PH-tree has none of its own. */
    static Structure of(Peer peer, int axes) {
        return switch (peer) {
            case BOOL, PHTREE -> PLAIN;
            case BKD, BKD_COUNT -> new Structure(Peer.BKD, axes);
            default -> new Structure(peer, axes);
        };
    }

    static String axisField(int axis) {
        return DataSet.FIELDS.get(axis);
    }

    String folder(Layout layout) {
        return Options.label(peer) + "-" + axes + "d-" + Options.label(layout);
    }

    /** Indexes every point and flushes equal segments, with no merge. */
    void write(long[][] columns, int segments, Path path) throws IOException {
        IndexWriterConfig config = config().setMergePolicy(NoMergePolicy.INSTANCE)
                .setMaxBufferedDocs(Math.max(2, Math.ceilDiv(columns[0].length, segments)))
                .setRAMBufferSizeMB(IndexWriterConfig.DISABLE_AUTO_FLUSH);
        try (Directory directory = new MMapDirectory(path);
                IndexWriter writer = new IndexWriter(directory, config)) {
            List<Field> fields = new ArrayList<>();
            long[] point = new long[axes];
            for (int doc = 0; doc < columns[0].length; doc++) {
                for (int axis = 0; axis < axes; axis++) {
                    point[axis] = columns[axis][doc];
                }
                fields.clear();
                addFields(doc, point, fields);
                writer.addDocument(fields);
            }
        }
    }

    private void addFields(int doc, long[] point, List<Field> fields) {
        if (peer.isRangeBox()) {
            fields.add(new RangeBoxField(POINT_FIELD, point));
        } else if (peer == Peer.BKD) {
            fields.add(new LongPoint(POINT_FIELD, point));
        } else {
            for (int axis = 0; axis < axes; axis++) {
                fields.add(new LongField(axisField(axis), point[axis], Field.Store.NO));
            }
            for (Mark mark : TERMS) {
                if (mark.has(doc)) {
                    fields.add(new StringField(TERM_FIELD, mark.name(), Field.Store.NO));
                }
            }
        }
    }

    /** Merges all segments of one index, in order, into a single segment of another. */
    void merge(Path from, Path to) throws IOException {
        LogDocMergePolicy policy = new LogDocMergePolicy();
        policy.setNoCFSRatio(0);
        try (Directory source = new MMapDirectory(from);
                DirectoryReader reader = DirectoryReader.open(source);
                Directory target = new MMapDirectory(to);
                IndexWriter writer = new IndexWriter(target, config().setMergePolicy(policy))) {
            writer.addIndexes(reader.leaves().stream()
                    .map(leaf -> (CodecReader) leaf.reader())
                    .toArray(CodecReader[]::new));
        }
    }

    /** Deletes the documents that are not live in a layout. */
    void delete(Layout layout, Path path) throws IOException {
        try (Directory directory = new MMapDirectory(path);
                IndexWriter writer = new IndexWriter(directory, config().setMergePolicy(NoMergePolicy.INSTANCE));
                DirectoryReader reader = DirectoryReader.open(writer)) {
            for (int doc = 0; doc < reader.maxDoc(); doc++) {
                if (!layout.isLive(doc) && writer.tryDeleteDocument(reader, doc) < 0) {
                    throw new IllegalStateException("could not delete document " + doc + " in " + path);
                }
            }
        }
    }

    private IndexWriterConfig config() {
        IndexWriterConfig config =
                new IndexWriterConfig().setUseCompoundFile(false).setMergeScheduler(new SerialMergeScheduler());
        return peer.isRangeBox() ? config.setCodec(new RangeBoxCodec(peer.profile(), POINT_FIELD)) : config;
    }
}
