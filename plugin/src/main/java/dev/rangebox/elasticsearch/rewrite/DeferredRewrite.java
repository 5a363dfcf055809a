package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.aggregations.stock.BoxedAggregations;
import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.Scoring;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.TrueTotal;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.sort.SortShortcut;
import dev.rangebox.elasticsearch.table.TableSearch;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a search's query, and brings the boxes in when Lucene rewrites it. So the work falls under the search's
 * timeout and profile, a failure fails the search, and an answer from the request cache skips it.
 */
@SuppressWarnings("ReferenceEquality") // an unchanged query is the same instance
final class DeferredRewrite extends Query {

    private final Query original;
    private final List<BoxLayout> boxes;
    private final SearchContext search;
    private final Consumer<String> onBoxUsed;
    private final List<TableSearch> tables;
    private final @Nullable BoxedAggregations aggregations;

    DeferredRewrite(
            List<BoxLayout> boxes, SearchContext search, Consumer<String> onBoxUsed, Consumer<String> onAggregated) {
        this.original = search.query();
        this.boxes = boxes;
        this.search = search;
        this.onBoxUsed = onBoxUsed;
        this.tables = TableSearch.all(boxes, original, search);
        this.aggregations = BoxedAggregations.install(search, tables, onAggregated);
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        Query query = Subqueries.rewriteFully(original, searcher);
        BoolRewriter rewriter = new BoolRewriter(
                boxes.stream().filter(BoxLayout::findsHits).toList(),
                search.getSearchExecutionContext(),
                searcher.getIndexReader().leaves());
        Query boxed = rewriter.rewrite(query, Scoring.WHOLE);
        if (boxed != query) {
            Query folded = foldWithinClauseLimit(boxed, searcher);
            if (folded == null) {
                return query;
            }
            query = folded;
            rewriter.usedBoxes().forEach(onBoxUsed);
        }
        Query rewritten = query;
        if (aggregations != null) {
            return aggregations.standIn(query, box -> Objects.requireNonNullElse(fromTable(rewritten, box), rewritten));
        }
        if (search.aggregations() != null) {
            return query;
        }
        if (search.size() == 0
                && Subqueries.unwrap(query) instanceof RangeBoxQuery box
                && box.filter().layout().findsHits()) {
            return RangeBoxQuery.counted(query, search.getSearchExecutionContext());
        }
        SortShortcut shortcut = SortShortcut.of(query, search);
        if (shortcut != null) {
            noteTotal(shortcut.totalHits());
            return shortcut.query();
        }
        for (TableSearch box : tables) {
            Query quicker = TableShortcut.isWorthTrying(box, search) ? fromTable(query, box) : null;
            if (quicker != null) {
                if (!rewriter.usedBoxes().contains(box.layout().name())) {
                    onBoxUsed.accept(box.layout().name());
                }
                return quicker;
            }
        }
        return query;
    }

    private @Nullable Query fromTable(Query query, TableSearch box) throws IOException {
        TableShortcut shortcut = TableShortcut.of(query, box, search);
        if (shortcut == null) {
            return null;
        }
        noteTotal(shortcut.totalHits());
        return shortcut.query();
    }

    /** Takes the search's true total if the query was narrowed to its page, or else -1. */
    private void noteTotal(long total) {
        if (total >= 0) {
            TrueTotal.note(search, total);
        }
    }

    /** A box counts as one clause more than its ranges, which must not fail a query that ran without it. */
    static @Nullable Query foldWithinClauseLimit(Query boxed, IndexSearcher searcher) throws IOException {
        try {
            Query folded = Subqueries.rewriteFully(boxed, searcher);
            Release.checkClauseLimit(folded);
            return folded;
        } catch (IndexSearcher.TooManyClauses e) {
            return null;
        }
    }

    @Override
    public void visit(QueryVisitor visitor) {
        original.visit(visitor);
    }

    @Override
    public String toString(String field) {
        return original.toString(field);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
