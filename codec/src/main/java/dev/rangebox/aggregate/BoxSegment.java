package dev.rangebox.aggregate;

import dev.rangebox.plan.Feed;
import dev.rangebox.plan.FieldTally;
import dev.rangebox.plan.PageEdge;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/**
 * One segment of a box field, opened for one search. A document without the field counts as one with no values. It
 * belongs to one thread at a time.
 */
public final class BoxSegment {
    private final Meter meter;
    private final TableSegment tables;
    private final FieldTally tally;

    /** Opens a field, and charges {@code guard} with what it keeps about deleted documents. */
    public BoxSegment(LeafReader reader, String field, Guard guard) throws IOException {
        meter = guard::proceed;
        tables = TableSegment.ofField(new TableSegment.Leaf(reader, 0, TableSegment.NO_MASKS, meter), field);
        tally = FieldTally.of(reader, field);
    }

    /** Whether the segment has a structure for the field. Without one, each document's value is read. */
    public boolean hasStructure() {
        return tables.hasStructure();
    }

    /** The documents, deleted or not, that the structure holds. */
    public int documents() {
        return tally.documents();
    }

    /** The documents, deleted or not, that the structure holds a value of in a column. */
    public int documentsWith(int column) {
        return tally.documentsWith(column);
    }

    /** The least and the greatest key of the structure's rows in a column, deleted or not. Empty if there is none. */
    public long[] extremeKeys(int column) throws IOException {
        return tables.extremeKeys(column);
    }

    /** Whether some document may have several values in a column. */
    public boolean mayHaveSeveral(int column) throws IOException {
        return tables.mayHaveSeveral(column);
    }

    /** The live documents that meet a filter. */
    public int count(Filter filter) throws IOException {
        BoxAggregator counter = new BoxAggregator(filter, Summary.COUNT, meter::proceed);
        return (int) counter.run(List.of(counter.fromBox(this))).count();
    }

    /** Its tables. */
    TableSegment tables() {
        return tables;
    }

    /**
     * A key such that at least so many live documents meet a filter and have a key from it to {@code max} on an axis,
     * or from {@code min} to it if the best keys are the least. It is near the best such key, and within both limits.
     *
     * @return null if the segment has too few such documents, or cannot find them quickly
     */
    public @Nullable Long bound(Filter filter, int axis, long min, long max, boolean greatest, int wanted)
            throws IOException {
        List<Feed> hits = tables.feeds(filter.criterion, Budget.unlimited(meter));
        return new PageEdge(tables, filter.criterion, hits, axis, greatest, wanted, meter).find(min, max);
    }
}
