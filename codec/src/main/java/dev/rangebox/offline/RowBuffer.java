package dev.rangebox.offline;

import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/** The documents of one bucket on one shard, in columns that the circuit breaker has counted. */
public class RowBuffer {
    private static final int SHALLOW_BYTES = 128;
    private static final int ARRAY_BYTES = 32;

    final WorkBudget budget;
    final long[][] keys;
    int[] docs = {};

    /** What {@link ShardRows#mark} describes. */
    int[] marks = {};

    int size;

    public RowBuffer(int axes, WorkBudget budget) {
        budget.reserve(SHALLOW_BYTES + (axes + 2L) * ARRAY_BYTES);
        this.budget = budget;
        keys = new long[axes][0];
    }

    static long bytes(int rows, int axes) {
        return rows * (2L * Integer.BYTES + (long) axes * Long.BYTES);
    }

    public void add(long[] point, int doc, int mark) {
        if (size == docs.length) {
            resize((int) Math.min(size + size / 2L + 2, ArrayUtil.MAX_ARRAY_LENGTH));
        }
        for (int axis = 0; axis < keys.length; axis++) {
            keys[axis][size] = point[axis];
        }
        docs[size] = doc;
        marks[size++] = mark;
    }

    /** Leaves the columns as a {@link ShardRows} takes them. Nothing may be added afterwards. */
    public void finish() {
        resize(size);
    }

    public int size() {
        return size;
    }

    public void copyDocs(int[] target, int offset) {
        System.arraycopy(docs, 0, target, offset, size);
    }

    /** Call after {@link #finish}. The columns are not copied. */
    public ShardRows toShardRows(ShardRows.Origin origin, IdSource ids) {
        return new ShardRows(origin, keys, marks, docs, ids);
    }

    private void resize(int capacity) {
        int old = docs.length;
        budget.reserve(bytes(capacity, keys.length));
        Arrays.setAll(keys, axis -> Arrays.copyOf(keys[axis], capacity));
        docs = Arrays.copyOf(docs, capacity);
        marks = Arrays.copyOf(marks, capacity);
        budget.release(bytes(old, keys.length));
    }
}
