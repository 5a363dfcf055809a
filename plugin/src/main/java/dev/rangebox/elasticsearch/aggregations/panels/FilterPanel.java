package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.host.WireResults;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.bucket.InternalSingleBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.filter.FilterAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.filter.InternalFilter;
import org.elasticsearch.search.aggregations.bucket.missing.InternalMissing;
import org.elasticsearch.search.aggregations.bucket.missing.MissingAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** An aggregation with one bucket: {@code filter} or {@code missing}. */
final class FilterPanel implements Panel {
    private final InternalAggregation empty;
    private final Writeable.Reader<InternalSingleBucketAggregation> reader;
    private final Panels inner;
    private final boolean fromIndex;
    private final long columns;
    private final int cut;

    private FilterPanel(AggregationBuilder request, Aggregator stock, Panels outer, Criterion criterion)
            throws IOException {
        WireResults.FILTER.require();
        empty = stock.buildEmptyAggregation();
        boolean filter = request instanceof FilterAggregationBuilder;
        reader = filter ? InternalFilter::new : InternalMissing::new;
        inner = outer.within(request, stock);
        fromIndex = filter && inner.isEmpty();
        columns = criterion.columns();
        cut = outer.cut(new Breakdown.Cut(new Grouper.Criteria(List.of(criterion)), inner.breakdown()));
    }

    static Panel of(FilterAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        return new FilterPanel(request, stock, outer, outer.fields.criterion(request.getFilter()));
    }

    static Panel of(MissingAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        if (outer.fields.hasNoValues(request)) {
            return new FilterPanel(request, stock, outer, Criterion.all());
        }
        PanelField field = outer.fields.measured(request);
        Criterion without = Criterion.exists(field.axis()).not();
        return new FilterPanel(request, stock, outer, field.config().missing() == null ? without : Criterion.none());
    }

    private Group bucket(Group parent) {
        Group bucket = parent.groups(cut).get(0L);
        return bucket == null ? new Group(0L, inner.breakdown()) : bucket;
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        Group bucket = bucket(parent);
        return WireResults.oneBucket(empty, reader, bucket.count()).create(inner.build(bucket, meter));
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        ToDoubleFunction<Group> value = rest.isEmpty() ? bucket -> (double) bucket.count() : inner.sortValue(rest);
        return parent -> value.applyAsDouble(bucket(parent));
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return fromIndex && (query.columns() & ~columns) == 0;
    }
}
