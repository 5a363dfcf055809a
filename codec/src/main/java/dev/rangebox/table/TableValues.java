package dev.rangebox.table;

import dev.rangebox.segment.BoxValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.jspecify.annotations.Nullable;

/** The doc values of a field that has tables, and the way to reach those. A value is rebuilt from its row's codes. */
public final class TableValues extends BinaryDocValues implements BoxValues.Holder {
    /** A merge reads all of its segments at once, so none may keep the buffers of a huge document. */
    private static final int MOST_KEPT_BYTES = 1 << 20;

    private final String name;
    private final StoredTables field;
    private final @Nullable BoxValues points;
    private @Nullable Cursor cursor;
    private int doc = -1;

    /** Reads the rows of one block. */
    private final class Cursor {
        final StoredTable table;
        final StoredColumn heads;
        final CodedRow row = new CodedRow();
        final BytesRefBuilder value = new BytesRefBuilder();
        final int[] code = new int[1];
        final int[] columns;
        BytesRef head = new BytesRef();
        int headCode;
        int position;

        Cursor(StoredTable table) throws IOException {
            this.table = table;
            this.heads = table.heads();
            this.columns = IntStream.range(0, Row.COLUMNS)
                    .filter(column -> entry().documentsWith().get(column) > 0)
                    .toArray();
        }

        /** Moves to a document, and tells whether it has a value. */
        boolean moveTo(int target) throws IOException {
            position = table.rowOf(target);
            heads.read(position, 1, code);
            if (code[0] != 0 && code[0] != headCode) {
                headCode = code[0];
                head = heads.term(headCode);
            }
            return code[0] != 0;
        }

        BytesRef value() throws IOException {
            if (head.length > 0 && head.bytes[0] == TableBuilder.ODD) {
                return new BytesRef(head.bytes, 1, head.length - 1);
            }
            for (int column : columns) {
                StoredColumn values = table.column(column);
                if (values != null) {
                    values.read(position, 1, code);
                    row.set(column, values, code[0]);
                }
            }
            RowValue.encode(head, entry().axes(), row, value);
            return value.get();
        }
    }

    TableValues(String name, StoredTables field, @Nullable BoxValues points) {
        this.name = name;
        this.field = field;
        this.points = points;
    }

    /** The counts of the field in this segment. */
    public TableEntry entry() {
        return field.entry;
    }

    /** The bytes that the field takes in the segment's files, its points included. */
    public long sizeInBytes() {
        return field.sizeInBytes + (points == null ? 0 : points.sizeInBytes());
    }

    /** The blocks, in the order of the documents. */
    public List<CodeTable> tables() throws IOException {
        List<CodeTable> tables = new ArrayList<>();
        for (int block = 0; block < field.entry.regions().size(); block++) {
            tables.add(field.open(name, block));
        }
        return tables;
    }

    StoredTable table(int block) throws IOException {
        return field.open(name, block);
    }

    @Override
    public @Nullable BoxValues points() {
        return points;
    }

    @Override
    public BytesRef binaryValue() throws IOException {
        return Objects.requireNonNull(cursor).value();
    }

    @Override
    public boolean advanceExact(int target) throws IOException {
        doc = target;
        if (cursor == null || !cursor.table.holds(target) || cursor.value.length() > MOST_KEPT_BYTES) {
            cursor = new Cursor(field.open(name, field.blockOf(target)));
        }
        return cursor.moveTo(target);
    }

    @Override
    public int advance(int target) throws IOException {
        for (int next = target; next < field.maxDoc(); next++) {
            if (advanceExact(next)) {
                return next;
            }
        }
        cursor = null;
        doc = NO_MORE_DOCS;
        return doc;
    }

    @Override
    public int nextDoc() throws IOException {
        return advance(doc + 1);
    }

    @Override
    public int docID() {
        return doc;
    }

    @Override
    public long cost() {
        return field.entry.documents();
    }
}
