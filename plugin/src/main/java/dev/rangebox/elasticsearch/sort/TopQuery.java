package dev.rangebox.elasticsearch.sort;

import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import java.io.IOException;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.jspecify.annotations.Nullable;

/** A {@code range_box} query with {@code top}. Like {@code knn}, it picks its documents when it is rewritten. */
public final class TopQuery extends Query {

    private final BestInBox best;

    public TopQuery(BestInBox best) {
        this.best = best;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        return new RangeBoxQuery(best.filter(), best.find(searcher).toQuery(searcher.getIndexReader()));
    }

    @Override
    public void visit(QueryVisitor visitor) {
        best.matches().visit(visitor.getSubVisitor(BooleanClause.Occur.FILTER, this));
    }

    @Override
    public String toString(String field) {
        return "top(" + best.size() + " by " + best.by().name() + (best.descending() ? " desc, " : " asc, ")
                + best.matches() + ")";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TopQuery that && best.equals(that.best);
    }

    @Override
    public int hashCode() {
        return 31 * classHash() + best.hashCode();
    }
}
