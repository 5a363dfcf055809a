package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.filter.Scoring;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.apache.lucene.search.Query;
import org.elasticsearch.search.internal.SearchContext;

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
        Query folded = boxed == query ? null : DeferredRewrite.foldWithinClauseLimit(boxed, search.searcher());
        return folded == null ? new BoxedQuery(query, Set.of()) : new BoxedQuery(folded, rewriter.usedBoxes());
    }
}
