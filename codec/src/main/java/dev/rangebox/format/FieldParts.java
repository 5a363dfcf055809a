package dev.rangebox.format;

import dev.rangebox.segment.FieldEntry;
import dev.rangebox.segment.StoredField;
import dev.rangebox.table.StoredTables;
import dev.rangebox.table.TableEntry;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.store.IndexInput;
import org.jspecify.annotations.Nullable;

/**
 * The metadata of one field: its tables, its points, or both, in that order in both files. A byte with a bit for each
 * comes first. Version 0 has only points, and no such byte.
 */
record FieldParts(@Nullable TableEntry tables, @Nullable FieldEntry points) {
    private static final int TABLES = 1;
    private static final int POINTS = 2;

    static FieldParts read(DataInput meta, int version) throws IOException {
        int parts = version == RangeBoxDocValuesFormat.VERSION_START ? POINTS : meta.readByte();
        if (parts < TABLES || parts > (TABLES | POINTS)) {
            throw new CorruptIndexException("a field has the parts " + parts, meta);
        }
        return new FieldParts(
                (parts & TABLES) == 0 ? null : TableEntry.read(meta),
                (parts & POINTS) == 0 ? null : FieldEntry.read(meta));
    }

    void write(DataOutput meta) throws IOException {
        meta.writeByte((byte) ((tables == null ? 0 : TABLES) | (points == null ? 0 : POINTS)));
        if (tables != null) {
            tables.write(meta);
        }
        if (points != null) {
            points.write(meta);
        }
    }

    /** Where the field's bytes end in the data file. */
    long end() {
        return points != null ? points.end() : Objects.requireNonNull(tables).end();
    }

    /** Reads the headers of a field that is charged with the data from {@code start} on. */
    Function<String, BinaryDocValues> open(IndexInput data, long start, int maxDoc, int version) throws IOException {
        long middle = tables == null ? start : tables.end();
        StoredField stored = points == null ? null : new StoredField(data, points, points.end() - middle, version);
        if (tables == null) {
            return name -> Objects.requireNonNull(stored).values();
        }
        StoredTables rows = new StoredTables(data, tables, maxDoc, middle - start);
        return name -> rows.values(name, stored == null ? null : stored.values());
    }
}
