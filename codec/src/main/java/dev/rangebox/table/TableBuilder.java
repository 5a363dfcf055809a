package dev.rangebox.table;

import dev.rangebox.codes.RowMap;
import dev.rangebox.io.Output;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.IntsRef;
import org.jspecify.annotations.Nullable;

/** Gathers the documents of one {@link StoredTable} on the heap, orders them and writes it. */
final class TableBuilder {
    /** Starts the head of a row that holds a value which fits no column. The whole value follows. */
    static final byte ODD = 0;

    /** The heap for a row beside its codes: its place in the order, and combinations while they are counted. */
    private static final int ROW_HEAP = 40;

    /** A code, with room for its array to grow. */
    private static final int CODE_HEAP = 5;

    /** The bytes a row that checkpoints may take. */
    private static final int CHECKPOINT_BYTES = 11;

    // The same for a table beside the range structures of a box of numbers, and the bytes of that table's columns.
    private static final int SPARE_CHECKPOINT_BYTES = 2;
    private static final int SPARE_COLUMN_BYTES = 5;

    private static final int FEW_VALUES = 1 << 16;

    /** An axis is nearly in order if it falls at fewer than one in so many documents. */
    private static final int NEARLY_IN_ORDER = 8;

    private static final int COARSE = 64;

    private final int axes;
    private final @Nullable ColumnBuilder[] columns = new ColumnBuilder[Row.COLUMNS];
    private final ColumnBuilder heads = new ColumnBuilder(true, null);
    private final SortedMap<Integer, ColumnBuilder> present = new TreeMap<>();
    private int orderAxis = -1;

    /** One past the last document that was added, and after {@link #seal} all of the block's. */
    private int rows;

    private int[] rowOfDoc = IntsRef.EMPTY_INTS;

    TableBuilder(int axes) {
        this.axes = axes;
    }

    /** The heap for each row of so many columns, beside that of the distinct values. */
    static int heapForRow(int columns) {
        return ROW_HEAP + CODE_HEAP * (columns + 1);
    }

    /** Adds a parsed value, unless it disagrees with the earlier ones on what a column holds. */
    boolean add(int doc, RowValue value) {
        if (value.axes() != axes) {
            return false;
        }
        int end = Row.FIRST_METRIC + value.metrics();
        for (int i = 0; i < end; i++) {
            ColumnBuilder column = columns[i];
            if (column != null
                    && value.count(i) > 0
                    && (column.hasTerms() != value.hasTerms(i) || column.kind() != value.kind(i))) {
                return false;
            }
        }
        for (int i = 0; i < end; i++) {
            if (value.count(i) > 0) {
                column(i, value).add(doc, value, i);
            }
        }
        heads.add(doc, value.head());
        rows = doc + 1;
        orderAxis = Math.max(orderAxis, value.orderAxis());
        return true;
    }

    private ColumnBuilder column(int index, RowValue value) {
        ColumnBuilder column = columns[index];
        if (column == null) {
            column = new ColumnBuilder(value.hasTerms(index), value.kind(index));
            columns[index] = column;
            present.put(index, column);
        }
        return column;
    }

    /** Keeps any other value as it came. */
    void addOdd(int doc, BytesRef value) {
        BytesRefBuilder head = new BytesRefBuilder();
        head.append(ODD);
        head.append(value);
        heads.add(doc, head.get());
        rows = doc + 1;
    }

    /** The most heap that writing so many documents will take. */
    long heap(int docs) {
        long heap = heads.heap() + (long) docs * heapForRow(present.size());
        for (ColumnBuilder column : columns) {
            heap += column == null ? 0 : column.heap();
        }
        return heap;
    }

    /** Whether the first so many documents already show that the table will not be {@link #isSmall small}. */
    boolean promisesToBeLarge(int docs) {
        return present.values().stream()
                        .filter(column -> column.distinct() > Math.min(FEW_VALUES, docs / 2))
                        .count()
                > 1;
    }

    int documentsSeen() {
        return rows;
    }

    int documentsWith(int column) {
        ColumnBuilder values = columns[column];
        return values == null ? 0 : values.rowsWithValue();
    }

    /** Ends the block after so many documents, and puts them in order. */
    void seal(int docs) {
        rows = docs;
        heads.seal(rows);
        present.values().forEach(column -> column.seal(rows));
        if (!present.containsKey(orderAxis)) {
            orderAxis = chooseOrder();
        }
        ColumnBuilder order = present.get(orderAxis);
        if (order == null || falls(order) == 0) {
            return;
        }
        long[] next = order.rowsBelow();
        int[] codes = order.codes();
        rowOfDoc = new int[rows];
        Arrays.setAll(rowOfDoc, doc -> (int) next[codes[doc]]++);
        heads.reorder(rowOfDoc);
        present.values().forEach(column -> column.reorder(rowOfDoc));
    }

    /** An axis that the documents nearly follow is most likely a time. Otherwise the finest gains the most. */
    private int chooseOrder() {
        int best = -1;
        long bestScore = -1;
        for (Map.Entry<Integer, ColumnBuilder> axis :
                present.headMap(Row.FIRST_METRIC).entrySet()) {
            ColumnBuilder column = axis.getValue();
            boolean followed = column.size() > COARSE && falls(column) < rows / NEARLY_IN_ORDER;
            long score = column.size() + (followed ? Integer.MAX_VALUE : 0L);
            if (score > bestScore) {
                best = axis.getKey();
                bestScore = score;
            }
        }
        return best;
    }

    private static int falls(ColumnBuilder column) {
        int[] codes = column.codes();
        int falls = 0;
        for (int doc = 1; doc < codes.length; doc++) {
            falls += codes[doc] < codes[doc - 1] ? 1 : 0;
        }
        return falls;
    }

    /** Whether the table is worth having beside the range structures. */
    boolean isSmall() {
        long bytes = RowMap.bytes(rowOfDoc);
        for (Map.Entry<Integer, ColumnBuilder> column : present.entrySet()) {
            bytes += column.getValue().bytes(column.getKey() == orderAxis);
        }
        return bytes <= (long) SPARE_COLUMN_BYTES * rows;
    }

    /** Writes the sealed block, with few checkpoints if it is a spare beside the range structures. Returns the header. */
    long write(Output out, boolean spare) throws IOException {
        long budget = (long) rows * (spare ? SPARE_CHECKPOINT_BYTES : CHECKPOINT_BYTES);
        List<Long> checkpoints = new CheckpointChooser(out, present, rows, budget).write(orderAxis);
        long[] header = new long[StoredTable.FIELDS + checkpoints.size()];
        header[StoredTable.ROWS] = rows;
        header[StoredTable.ORDER_AXIS] = orderAxis;
        header[StoredTable.ROW_MAP] = rowOfDoc.length == 0 ? RowMap.IDENTITY.at() : RowMap.write(out, rowOfDoc);
        header[StoredTable.HEADS] = heads.write(out, false, false);
        for (int i = 0; i < Row.COLUMNS; i++) {
            ColumnBuilder column = columns[i];
            header[StoredTable.COLUMNS + i] =
                    column == null ? -1 : column.write(out, i < Row.FIRST_METRIC, i == orderAxis);
        }
        header[StoredTable.CHECKPOINTS] = checkpoints.size();
        for (int i = 0; i < checkpoints.size(); i++) {
            header[StoredTable.FIELDS + i] = checkpoints.get(i);
        }
        return out.header(header);
    }
}
