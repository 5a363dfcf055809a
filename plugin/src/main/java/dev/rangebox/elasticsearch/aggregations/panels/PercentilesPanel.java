package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.DigestSketch;
import dev.rangebox.elasticsearch.aggregations.values.HdrSketch;
import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.aggregations.values.PercentileSketch;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.settings.Switches;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import dev.rangebox.summary.ValueCounts;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.AbstractPercentilesAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.PercentilesConfig;
import org.elasticsearch.search.aggregations.metrics.TDigestExecutionHint;
import org.elasticsearch.search.aggregations.support.AggregationContext;
import org.elasticsearch.search.aggregations.support.AggregationPath;

/** A {@code percentiles} or a {@code percentile_ranks}, by either method. */
final class PercentilesPanel implements Panel {
    private final InternalAggregation empty;
    private final PercentileSketch sketch;
    private final Gathering.Distribution intervals;
    private final int gathering;
    private final Lacking lacking;
    private final double missing;

    PercentilesPanel(AbstractPercentilesAggregationBuilder<?> request, Aggregator stock, Panels outer)
            throws IOException {
        sketch = sketch(request, outer.fields.context);
        PanelField field = outer.fields.measured(request).numeric();
        if (!field.isExact()) {
            throw new Declined("[" + request.getName() + "] takes the percentiles of a date_nanos field");
        }
        empty = stock.buildEmptyAggregation();
        Number given = field.missingNumber();
        missing = given == null ? 0 : given.doubleValue();
        if (!Double.isFinite(missing) || (missing < 0 && sketch instanceof HdrSketch)) {
            throw new Declined("[" + request.getName() + "] cannot take its [missing] value");
        }
        long[] keys = outer.fields.extremeKeys(field);
        double least = keys.length == 0 ? 0 : field.toDouble(keys[0]);
        double greatest = keys.length == 0 ? 0 : field.toDouble(keys[1]);
        if (least < 0 && sketch instanceof HdrSketch) {
            refuseNegatives(field, outer.root());
        }
        intervals = sketch.intervals(
                field.axis(), field.kind(), given == null ? least : Math.min(least, missing), greatest);
        gathering = outer.gathering(intervals);
        lacking = Lacking.of(field, outer);
    }

    private static PercentileSketch sketch(
            AbstractPercentilesAggregationBuilder<?> request, AggregationContext context) {
        if (request.percentilesConfig() instanceof PercentilesConfig.Hdr hdr) {
            return new HdrSketch(hdr.getNumberOfSignificantValueDigits());
        }
        if (!Switches.answersPercentiles(context)) {
            throw new Declined("[" + request.getName() + "] uses a t-digest, which a box answers only if ["
                    + Switches.ANSWER_PERCENTILES.getKey() + "] is true");
        }
        PercentilesConfig.TDigest digest = request.percentilesConfig() instanceof PercentilesConfig.TDigest given
                ? given
                : new PercentilesConfig.TDigest();
        if (digest.getExecutionHint(context) != TDigestExecutionHint.DEFAULT) {
            throw new Declined("[" + request.getName() + "] asks for a t-digest of [high_accuracy]");
        }
        return new DigestSketch(digest.getCompression());
    }

    /** Elasticsearch may fail on a negative number even in a bucket that it would drop, so no hit may have one. */
    private static void refuseNegatives(PanelField field, Panels root) {
        int metric = root.metric(new Metric(field.axis(), null, true, false));
        root.require(hits -> {
            Moments all = hits.moments(metric);
            if (all.count() > 0 && field.toDouble(all.least()) < 0) {
                throw new Declined("an [hdr] histogram cannot take the negative values of ["
                        + field.column().name() + "]");
            }
        });
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) {
        ValueCounts numbers = parent.distribution(gathering);
        long without = lacking.documents(parent);
        if (without > 0) {
            // Other aggregations may share the gathering.
            ValueCounts own = numbers;
            numbers = new ValueCounts(intervals);
            numbers.addAll(own, meter);
            numbers.add(missing, without, meter);
        }
        return numbers.isEmpty() ? empty : sketch.result(empty, numbers, meter);
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        return TermsOrder.byResult(this, own);
    }
}
