package dev.rangebox.table;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** A block of documents as rows of codes. It belongs to one thread at a time. */
public interface CodeTable {
    /** Any column below this may be asked of any table. A set of columns is the bits of a long. */
    int MAX_COLUMNS = Long.SIZE;

    int rows();

    /** The axis in whose order the rows are, or -1. */
    int orderAxis();

    /** A column, or null if no row has a value in it. */
    @Nullable
    CodeColumn column(int column) throws IOException;

    /** The kind of number whose addends the checkpoints sum for a column, or null. */
    @Nullable
    NumberKind summedAs(int column) throws IOException;

    List<Checkpoints> checkpoints() throws IOException;

    /** Sets the bit of each row whose document's bit is set among the segment's. */
    void markRows(FixedBitSet docs, FixedBitSet rows) throws IOException;

    /** The segment's document of each of a few rows, which rise strictly. */
    int[] docsOf(int[] rows) throws IOException;

    /**
     * The rows that a reader of its segment has deleted, in a few layers, under one of its own checkpoints.
     *
     * @param patience the nanoseconds that the search would take without them
     * @return null if they are not to be had now, as is always so under document-level security
     */
    @Nullable
    List<DeletedRows> deletedRows(LeafReader reader, Checkpoints checkpoints, double patience) throws IOException;
}
