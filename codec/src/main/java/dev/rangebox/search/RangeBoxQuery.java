package dev.rangebox.search;

import java.util.Objects;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/**
 * Matches, with a constant score, the documents whose {@link RangeBoxField} is in a box.
 *
 * <p>Segments written by {@code RangeBoxDocValuesFormat} answer from their structures, and count without visiting the
 * hits. Any other segment gives the same answer by checking each document's value.
 */
public final class RangeBoxQuery extends Query {
    /** Lucene also asks for a count inside conjunctions, and throws it away, so it must be cheap. */
    private static final int CHEAP_COUNT_CHECKS = 4096;

    private final String field;
    private final Box box;
    private final int maxCountChecks;

    /** A query for the documents of a box. */
    public RangeBoxQuery(String field, Box box) {
        this(field, box, CHEAP_COUNT_CHECKS);
    }

    private RangeBoxQuery(String field, Box box, int maxCountChecks) {
        this.field = Objects.requireNonNull(field, "field");
        this.box = Objects.requireNonNull(box, "box");
        this.maxCountChecks = maxCountChecks;
    }

    /**
     * An equal query for use as a whole search, whose {@link Weight#count} does not decline a segment for having many
     * deletions. {@link IndexSearcher#count} has no need of it.
     */
    public RangeBoxQuery alone() {
        return new RangeBoxQuery(field, box, Integer.MAX_VALUE);
    }

    /** The name of the box field. */
    public String field() {
        return field;
    }

    /** The box that documents must be in. */
    public Box box() {
        return box;
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) {
        return new RangeBoxWeight(this, searcher.getLeafContexts(), scoreMode, boost, maxCountChecks);
    }

    @Override
    public void visit(QueryVisitor visitor) {
        if (visitor.acceptField(field)) {
            visitor.visitLeaf(this);
        }
    }

    @Override
    public String toString(@Nullable String defaultField) {
        return field.equals(defaultField) ? box.toString() : field + ":" + box;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RangeBoxQuery query && field.equals(query.field) && box.equals(query.box);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * classHash() + field.hashCode()) + box.hashCode();
    }
}
