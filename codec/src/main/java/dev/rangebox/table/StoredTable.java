package dev.rangebox.table;

import dev.rangebox.codes.RowMap;
import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.deletions.DeletionKind;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.segment.BoxValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A table in a file. Each document of a run is a row, whether or not it has a value. The constants name the fields of
 * the header, which the headers of the {@link Checkpoints} follow.
 */
final class StoredTable implements CodeTable {
    static final int ROWS = 0;
    static final int ORDER_AXIS = 1;
    static final int ROW_MAP = 2;

    /** A {@link StoredColumn} of each value's head, from which and from the other columns the value is rebuilt. */
    static final int HEADS = 3;

    /** The {@link StoredColumn} of each of the 8 axes and the 8 metrics, or -1. */
    static final int COLUMNS = 4;

    /** How many checkpoints' headers follow. */
    static final int CHECKPOINTS = COLUMNS + Row.COLUMNS;

    static final int FIELDS = CHECKPOINTS + 1;

    private static final int MAX_CHECKPOINTS = 1 << BoxValue.MAX_AXES;

    private final Memory memory;
    private final long header;
    private final int docBase;
    private final String field;
    private final int block;
    private final int rows;
    private final int orderAxis;
    private final RowMap map;
    private final @Nullable StoredColumn[] columns = new StoredColumn[Row.COLUMNS];
    private @Nullable List<Checkpoints> checkpoints;

    /** The deleted rows under one of the checkpoints of one of a segment's tables. */
    private record Deleted(int block, int checkpoints) implements DeletionKind<DeletedRows> {
        @Override
        public Builder<DeletedRows> builder(LeafReader reader, String field) throws IOException {
            StoredTable table = ((TableValues) reader.getBinaryDocValues(field)).table(block);
            Checkpoints counts = table.checkpoints().get(checkpoints);
            return new Builder<>() {
                @Override
                public long peakBytes(int documents) {
                    return DeletedRows.peakBytes(counts, documents);
                }

                @Override
                public double nanos(int documents) {
                    return DeletedRows.nanos(counts, documents);
                }

                @Override
                public DeletedRows build(int[] documents) throws IOException {
                    return new DeletedRows(
                            table, counts, table.map.rowsOf(table.memory, documents, table.docBase, table.rows));
                }
            };
        }

        @Override
        public long bytes(DeletedRows deleted) {
            return deleted.bytes();
        }
    }

    StoredTable(Memory memory, long header, int docBase, String field, int block) throws IOException {
        this.field = field;
        this.block = block;
        this.memory = memory;
        this.header = header;
        this.docBase = docBase;
        rows = memory.intField(header, ROWS);
        orderAxis = memory.intField(header, ORDER_AXIS);
        map = new RowMap(memory.field(header, ROW_MAP));
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int orderAxis() {
        return orderAxis;
    }

    @Override
    public @Nullable StoredColumn column(int column) throws IOException {
        if (column >= Row.COLUMNS) {
            return null;
        }
        if (columns[column] == null) {
            long at = memory.field(header, COLUMNS + column);
            columns[column] = at < 0 ? null : new StoredColumn(memory, at);
        }
        return columns[column];
    }

    StoredColumn heads() throws IOException {
        return new StoredColumn(memory, memory.field(header, HEADS));
    }

    @Override
    public @Nullable NumberKind summedAs(int column) throws IOException {
        StoredColumn values = column(column);
        return values == null ? null : values.kind();
    }

    @Override
    public List<Checkpoints> checkpoints() throws IOException {
        if (checkpoints == null) {
            int count = memory.intField(header, CHECKPOINTS);
            Damage.check(count <= MAX_CHECKPOINTS, "a table has too many checkpoints");
            List<Checkpoints> all = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                all.add(new Checkpoints(memory, memory.field(header, FIELDS + i), Checkpoints.Numbering.OF_MAPPED_BOX));
            }
            checkpoints = all;
        }
        return checkpoints;
    }

    /** Whether a document of the segment is one of this block's. */
    boolean holds(int doc) {
        return doc >= docBase && doc - docBase < rows;
    }

    int rowOf(int doc) throws IOException {
        return map.rowOf(memory, doc - docBase);
    }

    @Override
    public void markRows(FixedBitSet docs, FixedBitSet marked) throws IOException {
        map.mark(memory, docs, docBase, rows, marked);
    }

    @Override
    public int[] docsOf(int[] wanted) throws IOException {
        return map.docsOf(memory, wanted, docBase, rows);
    }

    @Override
    public @Nullable List<DeletedRows> deletedRows(LeafReader reader, Checkpoints counts, double patience)
            throws IOException {
        return DeletionCache.shared()
                .get(reader, field, new Deleted(block, checkpoints().indexOf(counts)), patience);
    }
}
