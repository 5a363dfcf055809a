package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.Scoring;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * What the rewrite would make of a query's ranges, worked out with no effect on the search.
 *
 * @param boxes the names of the boxes that it brings in
 */
public record BoxedQuery(Query query, Set<String> boxes) {

    /**
     * Brings boxes into a query that Lucene has rewritten.
     *
     * @param held whether the index really has the boxes. Those that are only proposed need no segment
     */
    @SuppressWarnings("ReferenceEquality") // an unchanged query is the same instance
    public static BoxedQuery of(Query query, List<BoxLayout> boxes, SearchContext search, boolean held)
            throws IOException {
        BoolRewriter rewriter = new BoolRewriter(
                boxes.stream().filter(BoxLayout::findsHits).toList(),
                search.getSearchExecutionContext(),
                held ? search.searcher().getLeafContexts() : null);
        Query boxed = rewriter.rewrite(query, Scoring.WHOLE);
        Query folded = boxed == query ? null : foldWithinClauseLimit(boxed, search.searcher());
        return folded == null ? new BoxedQuery(query, Set.of()) : new BoxedQuery(folded, rewriter.usedBoxes());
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
