package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Grouping;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.elasticsearch.host.WireResults;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.bucket.filter.FilterAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** A {@code filter} aggregation. */
final class FilterPanel implements Panel {
    private final InternalAggregation empty;
    private final Panels inner;
    private final int split;

    FilterPanel(FilterAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        WireResults.FILTER.require();
        empty = stock.buildEmptyAggregation();
        Filter filter = outer.fields.filter(request.getFilter());
        inner = outer.within(request, stock);
        split = outer.split(new Summary.Split(Grouping.filters(List.of(filter)), inner.summary()));
    }

    private Bucket bucket(Bucket parent) {
        Bucket bucket = parent.buckets(split).get(0L);
        return bucket == null ? new Bucket(0L, inner.summary()) : bucket;
    }

    @Override
    public InternalAggregation build(Bucket parent, Guard guard) throws IOException {
        Bucket bucket = bucket(parent);
        return WireResults.filter(empty, bucket.count()).create(inner.build(bucket, guard));
    }

    @Override
    public ToDoubleFunction<Bucket> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        ToDoubleFunction<Bucket> value = rest.isEmpty() ? bucket -> (double) bucket.count() : inner.sortValue(rest);
        return parent -> value.applyAsDouble(bucket(parent));
    }
}
