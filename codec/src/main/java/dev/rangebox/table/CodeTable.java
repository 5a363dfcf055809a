package dev.rangebox.table;

import java.io.IOException;
import java.util.List;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** A block of documents as rows of codes. It belongs to one thread at a time. */
public interface CodeTable {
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
}
