package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.EvenStep;
import dev.rangebox.elasticsearch.aggregations.values.FilterShortcut;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.aggregations.values.TimeSteps;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToLongFunction;
import java.util.stream.LongStream;
import org.apache.lucene.util.NumericUtils;
import org.elasticsearch.common.Rounding;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.bucket.MultiBucketsAggregation;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DoubleBounds;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramFactory;
import org.elasticsearch.search.aggregations.bucket.histogram.LongBounds;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.jspecify.annotations.Nullable;

/** A {@code histogram} or a {@code date_histogram}. The reduce adds the empty buckets and orders them. */
final class HistogramPanel implements Panel {
    /** Gives the key of a bucket in the result, or null if the bucket lies outside the hard bounds. */
    private interface Keys {
        @Nullable
        Number of(long step);
    }

    /** The step of the times that the rounding was not prepared for. */
    private static final long TOO_EARLY = Long.MIN_VALUE;

    private final HistogramFactory results;
    private final Panels inner;
    private final Keys keys;
    private final int cut;
    private final long columns;
    private final boolean dates;

    private HistogramPanel(AggregationBuilder request, Aggregator stock, Panels outer, Grouper steps, Keys keys)
            throws IOException {
        this.results = (HistogramFactory) stock.buildEmptyAggregation();
        this.inner = outer.within(request, stock);
        this.keys = keys;
        this.columns = steps.columns();
        this.dates = request instanceof DateHistogramAggregationBuilder;
        this.cut = outer.cut(new Breakdown.Cut(steps, inner.breakdown()));
    }

    static Panel of(HistogramAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        PanelField field = outer.fields.measured(request).numeric();
        outer.fields.checkNoNegativeZero(field);
        double interval = request.interval();
        double offset = request.offset();
        DoubleToLongFunction step = value -> NumericUtils.doubleToSortableLong(Math.floor((value - offset) / interval));
        Number missing = field.missingNumber();
        Map<?, ?> hard = hardBounds(field);
        DoubleBounds bounds = new DoubleBounds(
                hard.get("min") instanceof Number min ? min.doubleValue() : null,
                hard.get("max") instanceof Number max ? max.doubleValue() : null);
        Grouper steps = new Grouper.Steps(
                field.axis(),
                new EvenStep(key -> step.applyAsLong(field.toDouble(key)), field::toDouble, interval),
                missing == null ? null : step.applyAsLong(missing.doubleValue()));
        return new HistogramPanel(request, stock, outer, steps, sortable -> {
            double start = NumericUtils.sortableLongToDouble(sortable) * interval;
            return bounds.contain(start) ? start + offset : null;
        });
    }

    static Panel of(DateHistogramAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        PanelField field = outer.fields.dimension(request).numeric();
        AggregationContext context = outer.fields.context;
        if (context.getIndexSettings().getIndexMetadata().getDownsamplingInterval() != null) {
            throw new Declined("[" + request.getName() + "] is a [date_histogram] on a downsampled index");
        }
        TimeSteps times = new TimeSteps(
                request.getCalendarInterval(), request.getFixedInterval(), request.timeZone(), request.offset());
        Rounding rounding = times.rounding();
        if (!field.column().name().equals(request.field()) && outer.fields.mayHaveSeveral(field)) {
            // Through an alias, Elasticsearch takes each document to have one time, within the query's range.
            throw new Declined("[" + request.field() + "] is an alias of a field that may have several values");
        }
        Rounding.Prepared prepared = field.config().roundingPreparer(context).apply(rounding);
        // It is prepared only for the times that the query lets through, but is also asked where other rows lie.
        long[] starts = prepared.fixedRoundingPoints();
        long first = starts == null ? Long.MIN_VALUE : starts[0];
        Number missing = field.missingNumber();
        Map<?, ?> hard = hardBounds(field);
        LongBounds bounds =
                new LongBounds(bound(hard.get("min"), field, rounding), bound(hard.get("max"), field, rounding));
        if (starts != null && outer.isTop()) {
            long ranges = LongStream.of(starts).filter(bounds::contain).count();
            FilterShortcut.checkEdges(
                    request.getName(), field, LongStream.of(starts).asDoubleStream(), ranges, context);
        }
        Grouper steps = new Grouper.Steps(
                field.axis(),
                times.over(field, outer.fields, time -> time < first ? TOO_EARLY : prepared.round(time)),
                missing == null ? null : prepared.round(missing.longValue()));
        return new HistogramPanel(request, stock, outer, steps, start -> {
            if (start == TOO_EARLY) {
                throw new Declined("a hit of [" + request.getName() + "] has a time before the range of the query");
            }
            return bounds.contain(start) ? start : null;
        });
    }

    private static Map<?, ?> hardBounds(PanelField field) {
        return field.parameters().get("hard_bounds") instanceof Map<?, ?> bounds ? bounds : Map.of();
    }

    private static @Nullable Long bound(@Nullable Object given, PanelField field, Rounding rounding) {
        if (given == null) {
            return null;
        }
        long time = given instanceof Number number
                ? number.longValue()
                : field.format().parseLong(given.toString(), false, field.now());
        return rounding.withoutOffset().prepare(time, time).round(time);
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        List<Group> found = new ArrayList<>(parent.groups(cut).values());
        found.sort(Comparator.comparing(bucket -> (Long) bucket.key()));
        List<MultiBucketsAggregation.Bucket> buckets = new ArrayList<>(found.size());
        for (Group bucket : found) {
            Number key = keys.of((Long) bucket.key());
            if (key != null) {
                buckets.add(results.createBucket(key, bucket.count(), inner.build(bucket, meter)));
            }
        }
        return results.createAggregation(buckets);
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return dates && inner.isEmpty() && (query.columns() & ~columns) == 0;
    }
}
