package dev.rangebox.elasticsearch.aggregations.offline;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;

/**
 * What one shard found for one bucket. Immutable.
 *
 * <p>Keys are written at full width: Elasticsearch compresses shard results, and charges the circuit breaker for their
 * uncompressed size, which is then close to their size on the heap.
 */
final class ShardRows implements Writeable {
    static final int LEFT = 1;
    static final int RIGHT = 2;

    /**
     * The shard behind a part.
     *
     * @param kinds how its index maps the field of each axis
     * @param gathered the documents that it gathered over all buckets; none for a skyline
     */
    record Origin(String index, int shard, List<KeyKind> kinds, long gathered) {}

    private final Origin origin;
    private final long[][] keys;
    private final int[] marks;
    private final int[] docs;
    private final IdSource ids;

    ShardRows(Origin origin, long[][] keys, int[] marks, int[] docs, IdSource ids) {
        this.origin = origin;
        this.keys = keys;
        this.marks = marks;
        this.docs = docs;
        this.ids = ids;
    }

    static ShardRows read(StreamInput in) throws IOException {
        Origin origin = new Origin(
                in.readString(),
                in.readVInt(),
                in.readCollectionAsList(i -> i.readEnum(KeyKind.class)),
                in.readVLong());
        long[][] keys = new long[origin.kinds().size()][];
        for (int axis = 0; axis < keys.length; axis++) {
            keys[axis] = in.readLongArray();
        }
        int[] marks = in.readIntArray();
        int[] ends = in.readIntArray();
        byte[] bytes = new byte[ends.length == 0 ? 0 : ends[ends.length - 1]];
        in.readBytes(bytes, 0, bytes.length);
        int[] docs = RowNumbers.all(marks.length);
        return new ShardRows(origin, keys, marks, docs, new Ids(docs, ends, bytes));
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeString(origin.index());
        out.writeVInt(origin.shard());
        out.writeCollection(origin.kinds(), StreamOutput::writeEnum);
        out.writeVLong(origin.gathered());
        for (long[] column : keys) {
            out.writeLongArray(column);
        }
        out.writeIntArray(marks);
        Ids loaded = ids.covering(docs::clone);
        out.writeVInt(docs.length);
        int end = 0;
        for (int doc : docs) {
            end += loaded.of(doc).length;
            out.writeInt(end);
        }
        for (int doc : docs) {
            BytesRef id = loaded.of(doc);
            out.writeBytes(id.bytes, id.offset, id.length);
        }
    }

    Origin origin() {
        return origin;
    }

    int size() {
        return docs.length;
    }

    KeyKind kind(int axis) {
        return origin.kinds().get(axis);
    }

    long key(int axis, int row) {
        return keys[axis][row];
    }

    /** In a skyline, how many equal documents the row stands for. Otherwise {@link #LEFT}, {@link #RIGHT} or both. */
    int mark(int row) {
        return marks[row];
    }

    /** The row's number in {@link #ids}. */
    int doc(int row) {
        return docs[row];
    }

    IdSource ids() {
        return ids;
    }

    ShardRows select(int[] rows) {
        long[][] selected = new long[keys.length][];
        Arrays.setAll(selected, axis -> RowNumbers.pick(keys[axis], rows));
        return new ShardRows(origin, selected, RowNumbers.pick(marks, rows), RowNumbers.pick(docs, rows), ids);
    }
}
