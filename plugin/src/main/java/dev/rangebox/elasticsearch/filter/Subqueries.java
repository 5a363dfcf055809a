package dev.rangebox.elasticsearch.filter;

import dev.rangebox.elasticsearch.compat.Release;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.DisjunctionMaxQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.common.lucene.search.function.FunctionScoreQuery;
import org.elasticsearch.index.mapper.NestedObjectMapper;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.index.search.ESToParentBlockJoinQuery;

/** Rebuilds the compound queries other than {@code bool} around new subqueries. Any other query stays as it is. */
@SuppressWarnings("ReferenceEquality") // an unchanged query is the same instance
public final class Subqueries {

    /** Gives the query to put in a subquery's place. */
    public interface Replacement {
        Query of(Query subquery, Scoring scoring) throws IOException;
    }

    private Subqueries() {}

    /** Lucene's rewrite to its end, with no check of the clause limit and no entry in the profile. */
    public static Query rewriteFully(Query query, IndexSearcher searcher) throws IOException {
        Query current = query;
        for (Query next = current.rewrite(searcher); next != current; next = current.rewrite(searcher)) {
            current = next;
        }
        return current;
    }

    /** The query inside any boosts and constant scores. */
    public static Query unwrap(Query query) {
        if (query instanceof BoostQuery boost) {
            return unwrap(boost.getQuery());
        }
        return query instanceof ConstantScoreQuery constant ? unwrap(constant.getQuery()) : query;
    }

    public static Query map(Query query, Scoring scoring, SearchExecutionContext context, Replacement replacement)
            throws IOException {
        if (query instanceof BoostQuery boost) {
            Query inner = boost.getQuery();
            return rebuild(
                    query,
                    inner,
                    replacement.of(inner, scoring.under(boost)),
                    q -> new BoostQuery(q, boost.getBoost()));
        } else if (query instanceof ConstantScoreQuery constant) {
            Query inner = constant.getQuery();
            return rebuild(query, inner, replacement.of(inner, Scoring.NONE), ConstantScoreQuery::new);
        } else if (query instanceof ESToParentBlockJoinQuery nested) {
            Query inner = nested.getChildQuery();
            return rebuild(query, inner, replacement.of(inner, scoring), q -> nested(q, nested, context));
        } else if (query instanceof FunctionScoreQuery function) {
            // Its min_score reads the subquery's score even in a filter.
            Query inner = function.getSubQuery();
            return rebuild(
                    query, inner, replacement.of(inner, atLeastWhole(scoring)), q -> Release.withSubquery(function, q));
        } else if (query instanceof org.apache.lucene.queries.function.FunctionScoreQuery boosting) {
            Query inner = boosting.getWrappedQuery();
            return rebuild(
                    query,
                    inner,
                    replacement.of(inner, scoring),
                    q -> new org.apache.lucene.queries.function.FunctionScoreQuery(q, boosting.getSource()));
        } else if (query instanceof DisjunctionMaxQuery best) {
            List<Query> disjuncts = new ArrayList<>();
            boolean changed = false;
            for (Query disjunct : best) {
                disjuncts.add(replacement.of(disjunct, scoring));
                changed |= disjuncts.getLast() != disjunct;
            }
            return changed ? new DisjunctionMaxQuery(disjuncts, best.getTieBreakerMultiplier()) : query;
        }
        return query;
    }

    private static Scoring atLeastWhole(Scoring scoring) {
        return scoring == Scoring.NONE ? Scoring.WHOLE : scoring;
    }

    /** Wraps the new subquery, provided that wrapping the old one the same way gives back the original. */
    private static Query rebuild(Query original, Query before, Query after, UnaryOperator<Query> wrap) {
        return after != before && wrap.apply(before).equals(original) ? wrap.apply(after) : original;
    }

    private static Query nested(Query child, ESToParentBlockJoinQuery like, SearchExecutionContext context) {
        NestedObjectMapper parent = like.getPath() == null
                ? null
                : context.nestedLookup().getNestedMappers().get(like.getPath());
        Query parents =
                parent == null ? Queries.newNonNestedFilter(context.indexVersionCreated()) : parent.nestedTypeFilter();
        return new ESToParentBlockJoinQuery(child, context.bitsetFilter(parents), like.getScoreMode(), like.getPath());
    }
}
