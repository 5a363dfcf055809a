package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.Scoring;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import java.io.IOException;
import java.util.Set;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * What the rewrite would make of a query's ranges, worked out with no effect on the search.
 *
 * @param boxes the names of the boxes that it brings in
 * @param points what the automatic box has and lacks for the ranges
 */
public record BoxedQuery(Query query, Set<String> boxes, PointsPlan points) {

    /** Brings boxes into a query that Lucene has rewritten. Mapped ones that are only proposed need no segment. */
    @SuppressWarnings("ReferenceEquality") // an unchanged query is the same instance
    static BoxedQuery of(Query query, SearchPlan.Boxes boxes, SearchContext search) throws IOException {
        AutoRanges auto = boxes.auto() == null ? null : new AutoRanges(query, search, boxes.auto(), boxes.held());
        BoolRewriter rewriter = new BoolRewriter(
                boxes.mapped().stream().filter(BoxLayout::findsHits).toList(),
                auto,
                search.getSearchExecutionContext(),
                boxes.held() ? search.searcher().getLeafContexts() : null);
        Query boxed = rewriter.rewrite(query, Scoring.WHOLE);
        PointsPlan points = auto == null ? PointsPlan.NONE : auto.plan();
        if (boxed == query) {
            return new BoxedQuery(query, Set.of(), points);
        }
        Query folded = foldWithinClauseLimit(boxed, search.searcher());
        return folded == null
                ? new BoxedQuery(query, Set.of(), PointsPlan.NONE)
                : new BoxedQuery(folded, rewriter.usedBoxes(), points);
    }

    /** A box counts as one clause more than its ranges, which must not fail a query that ran without it. */
    private static @Nullable Query foldWithinClauseLimit(Query boxed, IndexSearcher searcher) throws IOException {
        try {
            Query folded = Subqueries.rewriteFully(boxed, searcher);
            Release.checkClauseLimit(folded);
            return folded;
        } catch (IndexSearcher.TooManyClauses e) {
            return null;
        }
    }
}
