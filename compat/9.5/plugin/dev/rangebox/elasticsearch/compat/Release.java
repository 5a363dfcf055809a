package dev.rangebox.elasticsearch.compat;

import java.io.IOException;
import java.util.Set;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.NumericDocValuesRangeQuery;
import org.apache.lucene.search.Query;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver.ResolvedExpression;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.common.lucene.search.function.FunctionScoreQuery;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.codec.CodecProvider;
import org.elasticsearch.index.engine.EngineConfig;
import org.elasticsearch.index.fielddata.FieldDataContext;
import org.elasticsearch.index.mapper.IpFieldMapper.IpFieldType;
import org.elasticsearch.index.mapper.KeywordFieldMapper.KeywordFieldType;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;
import org.elasticsearch.search.internal.ContextIndexSearcher;
import org.elasticsearch.search.internal.MaxClauseCountQueryVisitor;
import org.jspecify.annotations.Nullable;

/** The calls that differ between lines of releases, for Elasticsearch 9.5. */
public final class Release {
    private Release() {}

    /** Whether a field has points or terms. */
    public static boolean isIndexed(MappedFieldType field) {
        return hasPoints(field) || field.indexType().hasTerms();
    }

    /** Whether a numeric or date field has points. */
    public static boolean hasPoints(MappedFieldType field) {
        return field.indexType().hasPoints();
    }

    /** Whether a keyword or an address has doc values without ordinals. */
    public static boolean hasBinaryDocValues(MappedFieldType field) {
        return field instanceof KeywordFieldType keyword
                ? keyword.usesBinaryDocValues()
                : field instanceof IpFieldType address && address.usesBinaryDocValues();
    }

    /** Whether Elasticsearch may take an aggregation's values from its field's index. */
    public static boolean alignsWithIndex(ValuesSourceConfig values) {
        return values.alignsWithSearchIndex();
    }

    /** A context in which to load the field data of an indexed field. */
    public static FieldDataContext noRuntimeFields(String index, String reason) {
        return FieldDataContext.noRuntimeFields(index, reason);
    }

    /** The bounds of a range on numeric doc values, or null if the query is none. */
    public static @Nullable NumericRange numericRange(Query query) {
        return query instanceof NumericDocValuesRangeQuery range
                ? new NumericRange(range.getField(), range.lowerValue(), range.upperValue())
                : null;
    }

    /** The same functions over another query. The caller checks that the query they have gives an equal result. */
    public static Query withSubquery(FunctionScoreQuery like, Query inner) {
        return new FunctionScoreQuery(
                inner,
                like.getScoreMode(),
                like.getFunctions(),
                like.getCombineFunction(),
                like.getMinScore(),
                like.getMaxBoost());
    }

    /** Builds a part of a query, which is not counted against the clause limit or a circuit breaker by itself. */
    public static Query toPartOfQuery(QueryBuilder part, SearchExecutionContext context) throws IOException {
        return part.toQuery(context, new MaxClauseCountQueryVisitor(Integer.MAX_VALUE));
    }

    /** Throws {@link IndexSearcher.TooManyClauses} if a search would for this rewritten query. */
    public static void checkClauseLimit(Query query) {
        query.visit(new MaxClauseCountQueryVisitor(IndexSearcher.getMaxClauseCount()));
    }

    /** Throws if the search has been cancelled or has run out of time. */
    public static void checkCancelled(ContextIndexSearcher searcher) {
        searcher.checkCancelled();
    }

    /** Prepares an index for {@link #charge}. This line needs nothing. */
    public static void prepare(IndexModule index) {}

    /** Counts bytes against the request circuit breaker until the search ends. */
    public static void charge(SearchExecutionContext search, long bytes, String label) {
        search.addCircuitBreakerMemory(bytes, label);
    }

    /** A copy that is not frozen, and charges no circuit breaker for the queries that it builds. */
    public static SearchExecutionContext copy(SearchExecutionContext context) {
        return new SearchExecutionContext(context, /* circuitBreaker= */ null);
    }

    /** The local indices, aliases and data streams that a request's expressions stand for. */
    public static Set<ResolvedExpression> resolve(
            IndexNameExpressionResolver names, ProjectMetadata project, String[] expressions) {
        return names.resolveExpressionsIgnoringRemotes(project, expressions);
    }

    /** A copy of an engine's configuration, with other codecs and another merge policy. */
    public static EngineConfig copy(EngineConfig config, CodecProvider codecs, MergePolicy merges) {
        return EngineConfig.builder(config)
                .codecProvider(codecs)
                .mergePolicy(merges)
                .build();
    }
}
