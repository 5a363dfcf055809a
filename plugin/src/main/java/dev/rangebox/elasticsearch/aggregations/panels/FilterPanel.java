package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.host.WireResults;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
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
    private final long columns;
    private final int cut;

    FilterPanel(FilterAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        WireResults.FILTER.require();
        empty = stock.buildEmptyAggregation();
        Criterion filter = outer.fields.criterion(request.getFilter());
        columns = filter.columns();
        inner = outer.within(request, stock);
        cut = outer.cut(new Breakdown.Cut(new Grouper.Criteria(List.of(filter)), inner.breakdown()));
    }

    private Group bucket(Group parent) {
        Group bucket = parent.groups(cut).get(0L);
        return bucket == null ? new Group(0L, inner.breakdown()) : bucket;
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        Group bucket = bucket(parent);
        return WireResults.filter(empty, bucket.count()).create(inner.build(bucket, meter));
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        ToDoubleFunction<Group> value = rest.isEmpty() ? bucket -> (double) bucket.count() : inner.sortValue(rest);
        return parent -> value.applyAsDouble(bucket(parent));
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return inner.isEmpty() && (query.columns() & ~columns) == 0;
    }
}
