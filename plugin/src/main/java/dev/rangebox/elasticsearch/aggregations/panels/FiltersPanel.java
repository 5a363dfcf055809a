package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.FilterShortcut;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.filter.FiltersAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.filter.FiltersAggregator;
import org.elasticsearch.search.aggregations.bucket.filter.InternalFilters;
import org.elasticsearch.search.aggregations.bucket.range.AbstractRangeBuilder;
import org.elasticsearch.search.aggregations.bucket.range.InternalRange;
import org.jspecify.annotations.Nullable;

/** An aggregation with a fixed list of buckets, which may overlap: {@code filters}, {@code range} or {@code date_range}. */
final class FiltersPanel<B> implements Panel {
    /** Makes the result's bucket at an index. */
    private interface BucketMaker<B> {
        B make(int index, long documents, InternalAggregations inner);
    }

    private final Panels inner;
    private final int size;
    private final long columns;
    private final int cut;
    private final BucketMaker<B> maker;
    private final Function<List<B>, InternalAggregation> result;

    private FiltersPanel(
            Panels outer,
            Panels inner,
            List<Criterion> filters,
            BucketMaker<B> maker,
            Function<List<B>, InternalAggregation> result) {
        this.inner = inner;
        this.size = filters.size();
        Grouper grouper = new Grouper.Criteria(filters);
        this.columns = grouper.columns();
        this.cut = outer.cut(new Breakdown.Cut(grouper, inner.breakdown()));
        this.maker = maker;
        this.result = result;
    }

    static Panel of(FiltersAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        outer.fields.payForBuckets(request.filters().size());
        InternalFilters empty = (InternalFilters) stock.buildEmptyAggregation();
        List<Criterion> filters = new ArrayList<>();
        for (FiltersAggregator.KeyedFilter each : request.filters()) {
            filters.add(outer.fields.criterion(each.filter()));
        }
        if (request.otherBucket()) {
            filters.add(Criterion.or(filters).not());
        }
        return new FiltersPanel<InternalFilters.InternalBucket>(
                outer,
                outer.within(request, stock),
                filters,
                (index, documents, inner) -> new InternalFilters.InternalBucket(
                        empty.getBuckets().get(index).getKey(), documents, inner),
                empty::create);
    }

    static Panel of(AbstractRangeBuilder<?, ?> request, Aggregator stock, Panels outer) throws IOException {
        outer.fields.payForBuckets(request.ranges().size());
        return ranges(request, (InternalRange<?, ?>) stock.buildEmptyAggregation(), stock, outer);
    }

    /** The empty result has the ranges as Elasticsearch has parsed and ordered them. */
    private static <B extends InternalRange.Bucket, R extends InternalRange<B, R>> Panel ranges(
            AbstractRangeBuilder<?, ?> request, InternalRange<B, R> empty, Aggregator stock, Panels outer)
            throws IOException {
        PanelField field = outer.fields.measured(request).numeric();
        outer.fields.checkNoNegativeZero(field);
        boolean dates = request.getType().equals("date_range");
        if (dates && !field.column().isDate()) {
            throw new Declined("[" + request.getName() + "] is a [date_range] on a field that is no date");
        }
        DoubleUnaryOperator stored = field.config().reduceToStoredPrecisionFunction();
        Number missing = field.missingNumber();
        List<B> ranges = empty.getBuckets();
        if (outer.isTop()) {
            DoubleStream edges = ranges.stream().flatMapToDouble(range -> DoubleStream.of(from(range), to(range)));
            FilterShortcut.checkEdges(request.getName(), field, edges, ranges.size(), outer.fields.context);
        }
        List<Criterion> filters = new ArrayList<>();
        for (B range : ranges) {
            double from = stored.applyAsDouble(from(range));
            double to = stored.applyAsDouble(to(range));
            if (!(from <= to)) {
                throw new Declined("[" + request.getName() + "] has a range that ends before it starts");
            }
            boolean takesMissing = missing != null && missing.doubleValue() >= from && missing.doubleValue() < to;
            Criterion values = between(field, from, to);
            filters.add(
                    takesMissing
                            ? Criterion.or(List.of(
                                    values, Criterion.exists(field.axis()).not()))
                            : values);
        }
        return new FiltersPanel<B>(
                outer,
                outer.within(request, stock),
                filters,
                (index, documents, inner) -> {
                    B range = ranges.get(index);
                    return empty.getFactory()
                            .createBucket(range.getKey(), from(range), to(range), documents, inner, range.getFormat());
                },
                empty::create);
    }

    private static Criterion between(PanelField field, double from, double to) {
        Long first = field.ceiling(from);
        Long past = field.ceiling(to);
        if (first == null || first.equals(past)) {
            return Criterion.none();
        }
        return Criterion.range(field.axis(), first, past == null ? Long.MAX_VALUE : past - 1);
    }

    private static double from(InternalRange.Bucket range) {
        return number(range.getFrom(), Double.NEGATIVE_INFINITY);
    }

    private static double to(InternalRange.Bucket range) {
        return number(range.getTo(), Double.POSITIVE_INFINITY);
    }

    private static double number(@Nullable Object end, double open) {
        if (end instanceof ZonedDateTime time) {
            return (double) time.toInstant().toEpochMilli();
        }
        return end == null ? open : ((Number) end).doubleValue();
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        Map<Object, Group> found = parent.groups(cut);
        List<B> buckets = new ArrayList<>(size);
        for (int index = 0; index < size; index++) {
            Group bucket = found.get((long) index);
            buckets.add(maker.make(index, bucket == null ? 0 : bucket.count(), inner.build(bucket, meter)));
        }
        return result.apply(buckets);
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return inner.isEmpty() && (query.columns() & ~columns) == 0;
    }
}
