package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.elasticsearch.common.settings.ClusterSettings;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.index.query.Rewriteable;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.script.FieldScript;
import org.elasticsearch.search.SearchService;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.MultiBucketConsumerService;
import org.elasticsearch.search.aggregations.SearchContextAggregations;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.AggregationContext.ProductionAggregationContext;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.search.internal.SearchContext;
import org.elasticsearch.search.internal.ShardSearchRequest;
import org.elasticsearch.search.internal.SubSearchContext;
import org.elasticsearch.search.rescore.RescorerBuilder;
import org.elasticsearch.search.searchafter.SearchAfterBuilder;
import org.elasticsearch.search.sort.SortBuilder;
import org.elasticsearch.tasks.CancellableTask;

/**
 * Opens a shard's context for a search that never runs. Elasticsearch lends plugins only an empty one, so this hands
 * each part of the request to its own builder, which also refuses what a search would.
 */
final class SearchContexts {
    private final SearchService searches;
    private final ClusterSettings settings;

    SearchContexts(SearchService searches, ClusterSettings settings) {
        this.searches = searches;
        this.settings = settings;
    }

    /** The context as it is just before the query phase, except that fields hidden from the user are unmapped. */
    SearchContext open(ShardSearchRequest request, CancellableTask task) throws IOException {
        SearchContext search = searches.createSearchContext(request, SearchService.NO_TIMEOUT);
        boolean filled = false;
        try {
            search.setTask(task);
            setPage(search, request.source());
            hideFields(search);
            setMatches(search, request.source());
            search.preProcess();
            RangeBoxFieldType.all(search.getSearchExecutionContext().getMappingLookup())
                    .forEach(box -> box.beforePhase(search));
            filled = true;
            return search;
        } finally {
            if (!filled) {
                search.close();
            }
        }
    }

    /** Accepts the full paths of the fields that the user may see. */
    Predicate<String> visibleFields(SearchContext search) {
        return searches.getIndicesService()
                .getFieldFilter()
                .apply(search.indexShard().shardId().getIndexName());
    }

    /** Comes before fields are hidden, since a search may sort by a hidden field but not by an unmapped one. */
    private static void setPage(SearchContext search, SearchSourceBuilder source) throws IOException {
        SearchExecutionContext context = search.getSearchExecutionContext();
        search.from(Math.max(source.from(), 0));
        search.size(source.size() < 0 ? SearchService.DEFAULT_SIZE : source.size());
        search.trackScores(source.trackScores());
        search.terminateAfter(source.terminateAfter());
        search.explain(Boolean.TRUE.equals(source.explain()));
        Optional.ofNullable(source.trackTotalHitsUpTo()).ifPresent(search::trackTotalHitsUpTo);
        Optional.ofNullable(source.minScore()).ifPresent(search::minimumScore);
        if (source.sorts() != null) {
            SortBuilder.buildSort(source.sorts(), context).ifPresent(search::sort);
        }
        if (source.searchAfter() != null && source.searchAfter().length > 0) {
            String collapsed =
                    source.collapse() == null ? null : source.collapse().getField();
            search.searchAfter(SearchAfterBuilder.buildFieldDoc(search.sort(), source.searchAfter(), collapsed));
        }
        if (source.rescores() != null) {
            for (RescorerBuilder<?> rescorer : source.rescores()) {
                search.addRescore(rescorer.buildContext(context));
            }
        }
        checkOtherParts(source, context);
    }

    /** These parts bear on no box, and are built only for their errors. */
    private static void checkOtherParts(SearchSourceBuilder source, SearchExecutionContext context) throws IOException {
        if (source.collapse() != null) {
            source.collapse().build(context);
        }
        if (source.suggest() != null) {
            source.suggest().build(context);
        }
        if (source.highlighter() != null) {
            source.highlighter().build(context);
        }
        if (source.scriptFields() != null && source.size() != 0) {
            source.scriptFields().forEach(field -> context.compile(field.script(), FieldScript.CONTEXT));
        }
    }

    /** A hidden box stays mapped, as a {@code range_box} query may name it. {@link Subject} leaves it out. */
    @SuppressWarnings("unchecked") // Elasticsearch gives a raw type
    private void hideFields(SearchContext search) throws IOException {
        SearchExecutionContext context = search.getSearchExecutionContext();
        MappingLookup mapping = context.getMappingLookup();
        Predicate<String> visible = visibleFields(search);
        Set<String> ofRequest = search.request().getRuntimeMappings().keySet();
        context.setAllowedFields(name -> visible.test(FieldNames.path(name, mapping))
                || context.isMetadataField(name)
                || ofRequest.contains(name)
                || mapping.getFieldType(name) instanceof RangeBoxFieldType);
        Rewriteable.rewrite(search.request().getRewriteable(), context, true);
    }

    private void setMatches(SearchContext search, SearchSourceBuilder source) throws IOException {
        SearchExecutionContext context = search.getSearchExecutionContext();
        if (source.query() != null) {
            context.setAliasFilter(search.request().getAliasFilter().getQueryBuilder());
            search.parsedQuery(context.toQuery(source.query()));
        }
        if (source.postFilter() != null) {
            search.parsedPostFilter(context.toQuery(source.postFilter()));
        }
        AggregatorFactories.Builder requests = source.aggregations();
        if (requests == null) {
            return;
        }
        AggregationContext aggregations = new ProductionAggregationContext(
                searches.getIndicesService().getAnalysis(),
                context,
                searches.getIndicesService().getBigArrays(),
                settings,
                requests.bytesToPreallocate(),
                search::rewrittenQuery,
                null,
                settings.get(MultiBucketConsumerService.MAX_BUCKET_SETTING),
                () -> new SubSearchContext(search).parsedQuery(search.parsedQuery()),
                search.bitsetFilterCache(),
                search.indexShard().shardId().hashCode(),
                search::getRelativeTimeInMillis,
                search::isCancelled,
                search::buildFilteredQuery,
                settings.get(SearchService.ENABLE_REWRITE_AGGS_TO_FILTER_BY_FILTER),
                requests.isInSortOrderExecutionRequired());
        search.addReleasable(aggregations);
        search.aggregations(new SearchContextAggregations(
                requests.build(aggregations, null),
                () -> searches.aggReduceContextBuilder(search::isCancelled, requests)));
    }
}
