package dev.rangebox.aggregate;

import dev.rangebox.deletions.DeletedWords;
import dev.rangebox.segment.BlockRanks;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.DeletedRows;
import dev.rangebox.table.RankTable;
import dev.rangebox.table.TableValues;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * One segment of a box field, opened for one search. A document without the field counts as one with no values. It
 * belongs to one thread at a time.
 */
public final class BoxSegment {
    final LeafReader reader;
    final String field;

    /** The blocks, or null if the segment must be read value by value. */
    final @Nullable List<CodeTable> tables;

    /** The points, if the tables are only views of them. */
    final @Nullable BoxValues points;

    private final List<Integer> documentsWith;
    private final int documents;
    private final Guard guard;
    private final IdentityHashMap<CodeTable, FixedBitSet> deletedRows = new IdentityHashMap<>();
    private @Nullable FixedBitSet deletedDocs;

    /** Opens a field, and charges {@code guard} with what it keeps about deleted documents. */
    public BoxSegment(LeafReader reader, String field, Guard guard) throws IOException {
        this.reader = reader;
        this.field = field;
        this.guard = guard;
        BinaryDocValues values = reader.getBinaryDocValues(field);
        if (values instanceof TableValues stored) {
            tables = stored.entry().oddDocuments() == 0 ? stored.tables() : null;
            points = null;
            documentsWith = stored.entry().documentsWith();
            documents = stored.entry().documents();
        } else if (values instanceof BoxValues stored) {
            tables = BlockRanks.of(stored).stream()
                    .<CodeTable>map(block -> new RankTable(block, stored))
                    .toList();
            points = stored;
            documentsWith = stored.entry().documentsWithAxis();
            documents = stored.entry().documents();
        } else {
            tables = null;
            points = null;
            documentsWith = List.of();
            documents = 0;
        }
    }

    /** Whether the segment has a structure for the field. Without one, each document's value is read. */
    public boolean hasStructure() {
        return tables != null;
    }

    /** The documents, deleted or not, that the structure holds. */
    public int documents() {
        return documents;
    }

    /** The documents, deleted or not, that the structure holds a value of in a column. */
    public int documentsWith(int column) {
        return column < documentsWith.size() ? documentsWith.get(column) : 0;
    }

    /** The least and the greatest key of the structure's rows in a column, deleted or not. Empty if there is none. */
    public long[] extremeKeys(int column) throws IOException {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (CodeTable table : tables == null ? List.<CodeTable>of() : tables) {
            CodeColumn values = table.column(column);
            if (values != null && !values.hasTerms()) {
                least = Math.min(least, values.key(values.firstValue()));
                greatest = Math.max(greatest, values.key(values.firstList() - 1));
            }
        }
        return least > greatest ? new long[0] : new long[] {least, greatest};
    }

    /** Whether some document may have several values in a column. */
    public boolean mayHaveSeveral(int column) throws IOException {
        if (tables == null || (points != null && points.entry().overflowDocuments() > 0)) {
            return true;
        }
        for (CodeTable table : tables) {
            CodeColumn values = table.column(column);
            if (values != null && values.firstList() < values.size()) {
                return true;
            }
        }
        return false;
    }

    /** The live documents that meet a filter. */
    public int count(Filter filter) throws IOException {
        return count(filter, Double.POSITIVE_INFINITY);
    }

    /** The same, or -1 if that would take over {@code patience} nanoseconds more than a plain query. */
    int count(Filter filter, double patience) throws IOException {
        BoxAggregator counter = new BoxAggregator(filter, Summary.COUNT, guard);
        BoxAggregator.Source source = counter.fromBox(this);
        return source.savedOnCount() < -patience
                ? -1
                : (int) counter.run(List.of(source)).count();
    }

    /**
     * A key such that at least so many live documents meet a filter and have a key from it to {@code max} on an axis,
     * or from {@code min} to it if the best keys are the least. It is near the best such key, and within both limits.
     *
     * @return null if the segment has too few such documents, or cannot find them quickly
     */
    public @Nullable Long bound(Filter filter, int axis, long min, long max, boolean greatest, int wanted)
            throws IOException {
        Long best = null;
        for (CodeTable table : tables == null ? List.<CodeTable>of() : tables) {
            CodeColumn column = table.column(axis);
            if (column == null || column.hasTerms() || table.orderAxis() != axis) {
                continue;
            }
            long low = best != null && greatest ? best : min;
            long high = best != null && !greatest ? best : max;
            Long edge = new PageEdge(this, filter, axis, low, high, greatest).find(column, wanted);
            best = edge == null ? best : edge;
        }
        return best;
    }

    /** About the number of a table's rows that must be left out: zero only if there is none. */
    int leftOut(CodeTable table) {
        long docs = reader.getLiveDocs() == null ? 0 : Math.max(1, reader.numDeletedDocs());
        docs += points == null ? 0 : points.entry().overflowDocuments();
        return (int) Math.ceilDiv(docs * table.rows(), reader.maxDoc());
    }

    /** The rows of a table that are deleted, or that stand in for a value of an overflow list. Null if none is. */
    @Nullable
    FixedBitSet leftOutRows(CodeTable table) throws IOException {
        if (leftOut(table) == 0) {
            return null;
        }
        FixedBitSet rows = deletedRows.get(table);
        if (rows == null) {
            guard.proceed(table.rows() / Byte.SIZE);
            rows = new FixedBitSet(table.rows());
            table.markRows(deletedDocs(), rows);
            deletedRows.put(table, rows);
        }
        return rows;
    }

    /** The deleted rows under some checkpoints, or null if they cannot be had in so many nanoseconds. */
    @Nullable
    List<DeletedRows> deletedRows(CodeTable table, Checkpoints checkpoints, double patience) throws IOException {
        return table.deletedRows(reader, checkpoints, patience);
    }

    private FixedBitSet deletedDocs() throws IOException {
        if (deletedDocs != null) {
            return deletedDocs;
        }
        guard.proceed(reader.maxDoc() / Byte.SIZE);
        FixedBitSet docs = new FixedBitSet(reader.maxDoc());
        Bits live = reader.getLiveDocs();
        if (live != null) {
            DeletedWords words = new DeletedWords(live);
            long[] all = docs.getBits();
            for (int word = 0; word < all.length; word += DeletedWords.WINDOW / Long.SIZE) {
                long[] window = words.read(word * Long.SIZE);
                System.arraycopy(window, 0, all, word, Math.min(window.length, all.length - word));
                guard.proceed(0);
            }
        }
        BoxValues values = points;
        if (values != null) {
            for (BlockRanks block : BlockRanks.of(values)) {
                block.forEachOverflow((slot, value) -> docs.set(values.docOf(slot)));
            }
        }
        deletedDocs = docs;
        return docs;
    }
}
