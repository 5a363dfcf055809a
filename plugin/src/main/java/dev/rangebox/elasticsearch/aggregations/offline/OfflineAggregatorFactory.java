package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.OfflineSpec;
import dev.rangebox.offline.Operation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.Query;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.AggregatorFactories;
import org.elasticsearch.search.aggregations.AggregatorFactory;
import org.elasticsearch.search.aggregations.CardinalityUpperBound;
import org.elasticsearch.search.aggregations.MultiBucketConsumerService;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.FieldContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** Resolves the parameters against one shard's mapping. */
final class OfflineAggregatorFactory extends AggregatorFactory {
    /**
     * The parameters as one shard reads them.
     *
     * @param fields fewer than were asked for if some are unmapped here
     */
    record Plan(
            OfflineSpec spec,
            List<FieldReader> fields,
            @Nullable Query left,
            @Nullable Query right,
            SearchContext search) {}

    private final Plan plan;

    OfflineAggregatorFactory(
            String name,
            OfflineParameters parameters,
            AggregationContext context,
            AggregatorFactory parent,
            AggregatorFactories.Builder children,
            Map<String, Object> metadata)
            throws IOException {
        super(name, context, parent, children, metadata);
        OfflineSpec spec = parameters.spec();
        Operation operation = spec.operation();
        if (operation.takesSize() && spec.size() > context.maxBuckets()) {
            String reason = "has [size] of [" + spec.size() + "], but the cluster setting ["
                    + MultiBucketConsumerService.MAX_BUCKET_SETTING.getKey() + "] allows at most ["
                    + context.maxBuckets() + "]";
            throw AbortReason.refusal(spec, name, reason).toException();
        }
        List<FieldReader> fields = new ArrayList<>();
        for (String field : spec.fields()) {
            FieldContext mapped = context.buildFieldContext(field);
            if (mapped != null) {
                fields.add(FieldReader.of(mapped, field, operation));
            }
        }
        SearchContext search = context.subSearchContext();
        if (operation.gathers()) {
            // Such a result would flood the request cache, and depends on things that are not in the cache's key:
            // the limit, the deadline and the number of shards searched.
            search.getSearchExecutionContext().disableCache();
        }
        plan = new Plan(spec, fields, query(parameters.left(), context), query(parameters.right(), context), search);
    }

    private static @Nullable Query query(@Nullable QueryBuilder query, AggregationContext context) throws IOException {
        return query == null ? null : context.buildQuery(query);
    }

    @Override
    protected Aggregator createInternal(Aggregator parent, CardinalityUpperBound cardinality, Map<String, Object> meta)
            throws IOException {
        return new OfflineAggregator(name, plan, context, parent, meta);
    }
}
