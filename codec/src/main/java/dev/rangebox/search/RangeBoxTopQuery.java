package dev.rangebox.search;

import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.jspecify.annotations.Nullable;

/**
 * Matches, with a constant score, only the best few live documents of a box, as {@link BestHits} picks them. They are
 * picked over the whole index when the query is rewritten, so other clauses filter them afterwards.
 */
public final class RangeBoxTopQuery extends Query {
    private final String field;
    private final Box box;
    private final int axis;
    private final boolean descending;
    private final int size;

    /** A query for the {@code size} documents of a box with the least keys on an axis, or the greatest. */
    public RangeBoxTopQuery(String field, Box box, int axis, boolean descending, int size) {
        BestHits.checkRequest(box, axis, size);
        this.field = Objects.requireNonNull(field, "field");
        this.box = box;
        this.axis = axis;
        this.descending = descending;
        this.size = size;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        BestHits best = new BestHits(field, box, axis, descending, size);
        for (LeafReaderContext leaf : searcher.getIndexReader().leaves()) {
            best.collect(leaf);
        }
        return best.toQuery(searcher.getIndexReader());
    }

    @Override
    public void visit(QueryVisitor visitor) {
        if (visitor.acceptField(field)) {
            visitor.visitLeaf(this);
        }
    }

    @Override
    public String toString(@Nullable String defaultField) {
        return field + ":" + box + " top " + size + " by " + axis + (descending ? " desc" : " asc");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RangeBoxTopQuery query
                && field.equals(query.field)
                && box.equals(query.box)
                && axis == query.axis
                && descending == query.descending
                && size == query.size;
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), field, box, axis, descending, size);
    }
}
