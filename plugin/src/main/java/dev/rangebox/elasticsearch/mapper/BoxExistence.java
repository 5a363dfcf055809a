package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.elasticsearch.host.ExistsCaller;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.FilterWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.internal.ShardSearchRequest;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@code exists} for a box: a value in any dimension if the query names the box, and nothing if a pattern or an
 * object's name only covers it.
 *
 * <p>A name is always alone, so {@link ExistsCaller} settles every pattern that also covers another field. For a box
 * that is alone, the text of the search settles it; outside a search, it counts as named.
 */
final class BoxExistence {

    private final RangeBoxFieldType box;

    /** For each search that asked the box alone, whether it names the box. */
    private final Map<IndexSearcher, AtomicBoolean> named = Collections.synchronizedMap(new WeakHashMap<>());

    private volatile boolean everAskedAlone;

    BoxExistence(RangeBoxFieldType box) {
        this.box = box;
    }

    Query query(SearchExecutionContext context) {
        if (ExistsCaller.asksSeveral(box, context)) {
            return new MatchNoDocsQuery("a pattern does not reach a range_box field");
        }
        Query anyDimension = anyDimension(context);
        if (context.searcher() == null) {
            return anyDimension;
        }
        everAskedAlone = true;
        return new IfNamed(anyDimension, named.computeIfAbsent(context.searcher(), search -> new AtomicBoolean(true)));
    }

    /** Asks the dimensions, since the box itself misses older documents and would betray hidden fields. */
    private Query anyDimension(SearchExecutionContext context) {
        BooleanQuery.Builder any = new BooleanQuery.Builder();
        for (String dimension : box.definition().dimensions()) {
            MappedFieldType type = context.isFieldMapped(dimension) ? context.getFieldType(dimension) : null;
            if (type != null && !(type instanceof RangeBoxFieldType)) {
                any.add(type.existsQuery(context), BooleanClause.Occur.SHOULD);
            }
        }
        return new ConstantScoreQuery(any.build());
    }

    /** Tells the queries that were built for a search whether it names the box, by its path or by an alias. */
    @SuppressWarnings("ReferenceEquality") // a field type is its own identity
    void settle(SearchContext search) {
        AtomicBoolean verdict = everAskedAlone ? named.get(search.searcher()) : null;
        if (verdict == null) {
            return;
        }
        ShardSearchRequest request = search.request();
        // A query string may escape any character of a name.
        String text = (request.source() + " " + request.getAliasFilter().getQueryBuilder()).replace("\\", "");
        boolean found = false;
        for (Map.Entry<String, MappedFieldType> field :
                search.getSearchExecutionContext().getAllFields()) {
            found |= field.getValue() == box && mentions(text, field.getKey());
        }
        verdict.set(found);
    }

    private static boolean mentions(String text, String name) {
        return Pattern.compile("(?<![\\w.*])" + Pattern.quote(name) + "(?![\\w.*])")
                .matcher(text)
                .find();
    }

    /** Aggregations rewrite their filters before the search can be seen, so this decides only when it runs. */
    private static final class IfNamed extends Query {
        private final Query query;
        private final AtomicBoolean named;

        IfNamed(Query query, AtomicBoolean named) {
            this.query = query;
            this.named = named;
        }

        @Override
        public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
            Query chosen = named.get() ? searcher.rewrite(query) : new MatchNoDocsQuery();
            return new FilterWeight(this, searcher.createWeight(chosen, scoreMode, boost)) {
                @Override
                public boolean isCacheable(LeafReaderContext segment) {
                    return false;
                }
            };
        }

        @Override
        public void visit(QueryVisitor visitor) {
            query.visit(visitor.getSubVisitor(BooleanClause.Occur.SHOULD, this));
        }

        @Override
        public String toString(String field) {
            return query.toString(field);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof IfNamed that && query.equals(that.query) && named.equals(that.named);
        }

        @Override
        public int hashCode() {
            return Objects.hash(query, named);
        }
    }
}
