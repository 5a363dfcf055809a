package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.QueryWrapper;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.FilterWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/**
 * A search's query with what a box's tables have found out about it: the hits of some segments, or a part of its hits
 * that holds the whole page. A search's profile shows this class's simple name.
 */
public final class RangeBoxTableQuery extends QueryWrapper {
    private final Query toRun;
    private final int @Nullable [] hits;

    private RangeBoxTableQuery(Query shown, Query toRun, int @Nullable [] hits) {
        super(shown);
        this.toRun = toRun;
        this.hits = hits;
    }

    /** A query that is counted without being run, in each segment whose hits are not negative. */
    public static Query counted(Query query, int[] hits) {
        return new RangeBoxTableQuery(query, query, hits);
    }

    /** Matches only the hits of a query that also match another. */
    public static Query narrowed(Query query, Query part, IndexSearcher searcher) throws IOException {
        Query both = new BooleanQuery.Builder()
                .add(query, BooleanClause.Occur.FILTER)
                .add(part, BooleanClause.Occur.FILTER)
                .build();
        return new RangeBoxTableQuery(query, Subqueries.rewriteFully(both, searcher), null);
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
        return new FilterWeight(this, searcher.createWeight(toRun, scoreMode, boost)) {
            @Override
            public int count(LeafReaderContext segment) throws IOException {
                return hits != null && hits[segment.ord] >= 0 ? hits[segment.ord] : in.count(segment);
            }

            @Override
            public boolean isCacheable(LeafReaderContext segment) {
                return false;
            }
        };
    }
}
