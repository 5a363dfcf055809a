package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.filter.Subqueries;
import dev.rangebox.elasticsearch.host.TrueTotal;
import dev.rangebox.elasticsearch.table.SearchGuard;
import dev.rangebox.elasticsearch.table.TableBox;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.util.IOFunction;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.internal.ContextIndexSearcher;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a search's query, and brings the boxes in when Lucene rewrites it. So the work falls under the search's
 * timeout and profile, a failure fails the search, and an answer from the request cache skips it.
 */
final class DeferredRewrite extends Query {
    private final Query original;
    private final SearchPlan.Boxes boxes;
    private final SearchContext search;
    private final Uses uses;
    private @Nullable Query rewritten;
    private @Nullable SearchPlan plan;

    /** Takes the name of each box that the search uses, once for its hits and once for its aggregations. */
    record Uses(Consumer<String> rewritten, Consumer<String> aggregated) {}

    DeferredRewrite(SearchPlan.Boxes boxes, SearchContext search, Uses uses) {
        this.original = search.query();
        this.boxes = boxes;
        this.search = search;
        this.uses = uses;
    }

    @Override
    public Query rewrite(IndexSearcher searcher) throws IOException {
        if (rewritten == null) {
            Query plain = Subqueries.rewriteFully(original, searcher);
            try {
                rewritten = bringBoxesIn(plain);
            } catch (ContextIndexSearcher.TimeExceededException e) {
                // Elasticsearch meets it again before the first hit, and answers as for any search that ran out of
                // time.
                rewritten = plain;
            }
        }
        return rewritten;
    }

    private Query bringBoxesIn(Query plain) throws IOException {
        Planner planner = new Planner(search, boxes, original, plain, new SearchGuard(search));
        BoxedQuery ranges = planner.ranges();
        ranges.boxes().forEach(uses.rewritten);
        if (search.aggregations() != null) {
            if (!planner.mayAggregate()) {
                return ranges.query();
            }
            IOFunction<Aggregator[], SearchPlan> planning = stock -> keep(planner.plan(stock));
            BoxedAggregations aggregations =
                    new BoxedAggregations(search, planner.expectsAll(), planning, uses.aggregated);
            search.aggregations(aggregations);
            return aggregations.standIn(ranges.query(), () -> shortcut(Objects.requireNonNull(plan), box -> {}));
        }
        return shortcut(keep(planner.plan(new Aggregator[0])), box -> {
            if (!ranges.boxes().contains(box)) {
                uses.rewritten.accept(box);
            }
        });
    }

    private SearchPlan keep(SearchPlan made) {
        plan = made;
        return made;
    }

    /** The query that finds the hits as planned. It names the box whose tables it has used, if any. */
    private Query shortcut(SearchPlan planned, Consumer<String> onTablesUsed) throws IOException {
        Query query = planned.ranges().query();
        HitsPlan hits = planned.hits().taken().orElse(null);
        if (hits == null) {
            return query;
        }
        TableBox tables = hits instanceof HitsPlan.InTables in ? in.box().box() : null;
        HitsPlan.Shortcut shortcut = tables == null
                ? hits.run(query, search)
                : Attempt.with(tables, () -> Optional.ofNullable(hits.run(query, search)))
                        .taken()
                        .flatMap(Function.identity())
                        .orElse(null);
        if (shortcut == null) {
            return query;
        }
        if (tables != null) {
            onTablesUsed.accept(tables.name());
        }
        if (shortcut.totalHits() >= 0) {
            TrueTotal.note(search, shortcut.totalHits());
        }
        return shortcut.query();
    }

    /** Tells the automatic box what the search read, and what it lacked in so many nanoseconds. */
    void teach(long nanos) {
        AutoShard auto = boxes.auto();
        if (auto != null && plan != null && !plan.parts().isEmpty()) {
            auto.used(plan.partsRead());
            auto.wanted(plan.parts(), nanos);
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
