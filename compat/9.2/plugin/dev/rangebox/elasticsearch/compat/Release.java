package dev.rangebox.elasticsearch.compat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.index.Terms;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.IndexSortSortedNumericDocValuesRangeQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver.ResolvedExpression;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.common.lucene.search.function.FunctionScoreQuery;
import org.elasticsearch.index.IndexModule;
import org.elasticsearch.index.codec.CodecProvider;
import org.elasticsearch.index.engine.EngineConfig;
import org.elasticsearch.index.fielddata.FieldDataContext;
import org.elasticsearch.index.mapper.IdFieldMapper;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.search.aggregations.support.ValuesSourceConfig;
import org.elasticsearch.search.internal.ContextIndexSearcher;
import org.jspecify.annotations.Nullable;

/** For Elasticsearch 9.2. */
public final class Release {
    private static final Pattern RANGE = Pattern.compile("(?s)(?<field>.+):\\[(?<min>-?\\d+) TO (?<max>-?\\d+)]");

    private Release() {}

    public static boolean isIndexed(MappedFieldType field) {
        return field.isIndexed();
    }

    public static boolean hasPoints(MappedFieldType field) {
        return field.isIndexed();
    }

    public static boolean hasBinaryDocValues(MappedFieldType field) {
        return false;
    }

    public static boolean alignsWithIndex(ValuesSourceConfig values) {
        return values.alignesWithSearchIndex();
    }

    public static FieldDataContext noRuntimeFields(String index, String reason) {
        return FieldDataContext.noRuntimeFields(reason);
    }

    /** The query shows its bounds only in its text. What is read from that is trusted only if it builds an equal one. */
    public static @Nullable NumericRange numericRange(Query query) {
        if (query instanceof IndexSortSortedNumericDocValuesRangeQuery sorted) {
            Query fallback = sorted.getFallbackQuery();
            NumericRange range = printedRange(query);
            return range != null
                            && query.equals(new IndexSortSortedNumericDocValuesRangeQuery(
                                    range.field(), range.min(), range.max(), fallback))
                    ? range
                    : null;
        }
        NumericRange range =
                query.getClass().getName().endsWith(".SortedNumericDocValuesRangeQuery") ? printedRange(query) : null;
        return range != null
                        && query.equals(
                                SortedNumericDocValuesField.newSlowRangeQuery(range.field(), range.min(), range.max()))
                ? range
                : null;
    }

    private static @Nullable NumericRange printedRange(Query query) {
        Matcher text = RANGE.matcher(query.toString(""));
        return text.matches()
                ? new NumericRange(
                        text.group("field"), Long.parseLong(text.group("min")), Long.parseLong(text.group("max")))
                : null;
    }

    /** The query tells neither its mode nor its {@code max_boost}. One that has set the latter fails the check. */
    public static Query withSubquery(FunctionScoreQuery like, Query inner) {
        for (FunctionScoreQuery.ScoreMode mode : FunctionScoreQuery.ScoreMode.values()) {
            if (withMode(like, like.getSubQuery(), mode).equals(like)) {
                return withMode(like, inner, mode);
            }
        }
        return inner;
    }

    private static Query withMode(FunctionScoreQuery like, Query inner, FunctionScoreQuery.ScoreMode mode) {
        return new FunctionScoreQuery(
                inner,
                mode,
                like.getFunctions(),
                like.getCombineFunction(),
                like.getMinScore(),
                FunctionScoreQuery.DEFAULT_MAX_BOOST);
    }

    public static Query toPartOfQuery(QueryBuilder part, SearchExecutionContext context) throws IOException {
        return part.toQuery(context);
    }

    /** Lucene counts the clauses after a rewrite, so it is given a stand-in that shows them and rewrites to itself. */
    public static void checkClauseLimit(Query query) {
        Query clauses = new Query() {
            @Override
            public void visit(QueryVisitor visitor) {
                query.visit(visitor);
            }

            @Override
            public String toString(String field) {
                return query.toString(field);
            }

            @Override
            public boolean equals(@Nullable Object other) {
                return this == other;
            }

            @Override
            public int hashCode() {
                return System.identityHashCode(this);
            }
        };
        try (MultiReader empty = new MultiReader()) {
            new IndexSearcher(empty).rewrite(clauses);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The searcher cannot be asked, but its reader makes the check whenever it opens a field's terms. */
    public static void checkCancelled(ContextIndexSearcher searcher) {
        try {
            for (LeafReaderContext segment : searcher.getLeafContexts()) {
                Terms ids = segment.reader().terms(IdFieldMapper.NAME);
                if (ids != null) {
                    ids.iterator();
                    return;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void prepare(IndexModule index) {
        index.addSearchOperationListener(SearchAccounts.NODE);
    }

    public static void charge(SearchExecutionContext search, long bytes, String label) {
        SearchAccounts.NODE.charge(search, bytes, label);
    }

    public static SearchExecutionContext copy(SearchExecutionContext context) {
        return new SearchExecutionContext(context);
    }

    public static Set<ResolvedExpression> resolve(
            IndexNameExpressionResolver names, ProjectMetadata project, String[] expressions) {
        return names.resolveExpressions(project, expressions);
    }

    public static EngineConfig copy(EngineConfig config, CodecProvider codecs, MergePolicy merges) {
        return new EngineConfig(
                config.getShardId(),
                config.getThreadPool(),
                config.getThreadPoolMergeExecutorService(),
                config.getIndexSettings(),
                config.getWarmer(),
                config.getStore(),
                merges,
                config.getAnalyzer(),
                config.getSimilarity(),
                codecs,
                config.getEventListener(),
                config.getQueryCache(),
                config.getQueryCachingPolicy(),
                config.getTranslogConfig(),
                config.getFlushMergesAfter(),
                config.getExternalRefreshListener(),
                config.getInternalRefreshListener(),
                config.getIndexSort(),
                config.getCircuitBreakerService(),
                config.getGlobalCheckpointSupplier(),
                config.retentionLeasesSupplier(),
                config.getPrimaryTermSupplier(),
                config.getSnapshotCommitSupplier(),
                config.getLeafSorter(),
                config.getRelativeTimeInNanosSupplier(),
                config.getIndexCommitListener(),
                config.isPromotableToPrimary(),
                config.getMapperService(),
                config.getEngineResetLock(),
                config.getMergeMetrics(),
                config.getIndexDeletionPolicyWrapper());
    }
}
