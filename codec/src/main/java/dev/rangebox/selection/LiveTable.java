package dev.rangebox.selection;

import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.internal.hppc.IntObjectHashMap;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** A table as one search sees it: less the deleted rows, and with its masks as columns. It belongs to one thread at a time. */
public final class LiveTable {
    /** What the tables of one segment share. Threads may share it. */
    public interface Segment {
        LeafReader reader();

        /** The number that names it in results. */
        int number();

        /** About how many documents must be left out: zero only if there is none. */
        int leftOut();

        FixedBitSet leftOutDocs() throws IOException;

        /** The mask that stands in a column, or null if it is a column of the tables. */
        @Nullable
        DocMask mask(int column);
    }

    public final CodeTable codes;
    private final Segment segment;
    private final Meter meter;
    private final IntObjectHashMap<MaskColumn> masks = new IntObjectHashMap<>(0);
    private @Nullable FixedBitSet leftOutRows;

    /** Charges {@code meter} with the bit sets that it keeps for the whole search. */
    public LiveTable(CodeTable codes, Segment segment, Meter meter) {
        this.codes = codes;
        this.segment = segment;
        this.meter = meter;
    }

    public int rows() {
        return codes.rows();
    }

    /** A column, or null if no row has a value in it. */
    @Nullable
    public CodeColumn column(int column) throws IOException {
        DocMask mask = segment.mask(column);
        if (mask == null) {
            return codes.column(column);
        }
        MaskColumn known = masks.get(column);
        if (known == null && mask.cost() > 0) {
            known = new MaskColumn(
                    mask, codes, mask.cost() / (double) segment.reader().maxDoc(), meter);
            masks.put(column, known);
        }
        return known;
    }

    public Leaders.Origin origin() {
        return new Leaders.Origin(segment.number(), codes);
    }

    /** About the number of rows that must be left out: zero only if there is none. */
    public int leftOut() {
        return (int)
                Math.ceilDiv((long) segment.leftOut() * rows(), segment.reader().maxDoc());
    }

    /** Whether those rows have been found already. */
    boolean hasLeftOutRows() {
        return leftOutRows != null;
    }

    /** Those rows, or null if there is none. */
    @Nullable
    public FixedBitSet leftOutRows() throws IOException {
        if (leftOutRows == null && leftOut() > 0) {
            meter.proceed(rows() / Byte.SIZE);
            FixedBitSet rows = new FixedBitSet(rows());
            codes.markRows(segment.leftOutDocs(), rows);
            leftOutRows = rows;
        }
        return leftOutRows;
    }

    /** The deleted rows under some checkpoints, or null if they cannot be had in so many nanoseconds. */
    @Nullable
    public List<DeletedRows> deletedRows(Checkpoints checkpoints, double patience) throws IOException {
        return leftOut() == 0 ? List.of() : codes.deletedRows(segment.reader(), checkpoints, patience);
    }
}
