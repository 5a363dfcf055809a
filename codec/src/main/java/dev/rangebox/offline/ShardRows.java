package dev.rangebox.offline;

import java.util.Arrays;
import java.util.List;

/** What one shard found for one bucket. Immutable. */
public final class ShardRows {
    public static final int LEFT = 1;
    public static final int RIGHT = 2;

    /**
     * The shard behind a part.
     *
     * @param kinds how its index maps the field of each axis
     * @param gathered the documents that it gathered over all buckets; none for a skyline
     */
    public record Origin(String index, int shard, List<KeyKind> kinds, long gathered) {}

    private final Origin origin;
    private final long[][] keys;
    private final int[] marks;
    private final int[] docs;
    private final IdSource ids;

    public ShardRows(Origin origin, long[][] keys, int[] marks, int[] docs, IdSource ids) {
        this.origin = origin;
        this.keys = keys;
        this.marks = marks;
        this.docs = docs;
        this.ids = ids;
    }

    public Origin origin() {
        return origin;
    }

    public int size() {
        return docs.length;
    }

    KeyKind kind(int axis) {
        return origin.kinds().get(axis);
    }

    public long key(int axis, int row) {
        return keys[axis][row];
    }

    /** In a skyline, how many equal documents the row stands for. Otherwise {@link #LEFT}, {@link #RIGHT} or both. */
    public int mark(int row) {
        return marks[row];
    }

    /** The row's number in {@link #ids}. */
    public int doc(int row) {
        return docs[row];
    }

    public IdSource ids() {
        return ids;
    }

    ShardRows select(int[] rows) {
        long[][] selected = new long[keys.length][];
        Arrays.setAll(selected, axis -> RowNumbers.pick(keys[axis], rows));
        return new ShardRows(origin, selected, RowNumbers.pick(marks, rows), RowNumbers.pick(docs, rows), ids);
    }
}
