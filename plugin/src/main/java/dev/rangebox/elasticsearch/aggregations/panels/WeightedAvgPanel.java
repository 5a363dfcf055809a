package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.aggregations.values.PanelFields;
import dev.rangebox.elasticsearch.host.AggregationParameters;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.host.WireResults;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.WeightedAvgAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;

/**
 * A {@code weighted_avg} of fields with at most one value a document. It cuts the documents by which of the two they
 * have, since a {@code missing} value may stand in for either.
 */
final class WeightedAvgPanel implements Panel {
    private static final long BOTH = 0;
    private static final long NO_WEIGHT = 1;
    private static final long NO_VALUE = 2;
    private static final long NEITHER = 3;

    /** No number of documents makes a sum of such products overflow. */
    private static final double SAFE_PRODUCT = 0x1p980;

    private final InternalAggregation empty;
    private final DocValueFormat format;
    private final double missingValue;
    private final double missingWeight;
    private final int cut;

    static Panel of(WeightedAvgAggregationBuilder request, Aggregator stock, Panels outer) throws IOException {
        WireResults.WEIGHTED_AVG.require();
        Map<String, Object> parameters = AggregationParameters.of(request);
        Map<?, ?> value = parameters.get("value") instanceof Map<?, ?> given ? given : Map.of();
        Map<?, ?> weight = parameters.get("weight") instanceof Map<?, ?> given ? given : Map.of();
        if (parameters.containsKey("value_type") || !value.containsKey("field") || !weight.containsKey("field")) {
            throw new Declined("[" + request.getName() + "] runs a [script], or has a [value_type]");
        }
        InternalAggregation empty = stock.buildEmptyAggregation();
        if (outer.fields.hasNoValues(value) || outer.fields.hasNoValues(weight)) {
            return new UnmappedPanel(empty);
        }
        String format = (String) parameters.get("format");
        return new WeightedAvgPanel(
                empty,
                CoreValuesSourceType.NUMERIC.getFormatter(format, null),
                field(request, value, outer.fields),
                field(request, weight, outer.fields),
                outer);
    }

    private static PanelField field(WeightedAvgAggregationBuilder request, Map<?, ?> parameters, PanelFields fields)
            throws IOException {
        String name = (String) parameters.get("field");
        PanelField field =
                fields.field(request.getName(), name, true, parameters, null).numeric();
        if (!field.isExact() || parameters.get("missing") instanceof String || fields.mayHaveSeveral(field)) {
            throw new Declined("[" + name + "] in [" + request.getName()
                    + "] is a date_nanos field, may have several values, or has a [missing] text");
        }
        return field;
    }

    private WeightedAvgPanel(
            InternalAggregation empty, DocValueFormat format, PanelField value, PanelField weight, Panels outer)
            throws IOException {
        this.empty = empty;
        this.format = format;
        if (!(Math.max(1, outer.fields.greatestSize(value)) * Math.max(1, outer.fields.greatestSize(weight))
                < SAFE_PRODUCT)) {
            throw new Declined("the sums of [" + empty.getName() + "] may overflow");
        }
        Number givenValue = value.missingNumber();
        Number givenWeight = weight.missingNumber();
        missingValue = givenValue == null ? 0 : givenValue.doubleValue();
        missingWeight = givenWeight == null ? 0 : givenWeight.doubleValue();
        Criterion hasValue = Criterion.exists(value.axis());
        Criterion hasWeight = Criterion.exists(weight.axis());
        Criterion noValue = givenValue == null ? Criterion.none() : hasValue.not();
        Criterion noWeight = givenWeight == null ? Criterion.none() : hasWeight.not();
        Grouper cases = new Grouper.Criteria(List.of(
                Criterion.and(List.of(hasValue, hasWeight)),
                Criterion.and(List.of(hasValue, noWeight)),
                Criterion.and(List.of(noValue, hasWeight)),
                Criterion.and(List.of(noValue, noWeight))));
        Metric.Factor times = new Metric.Factor(weight.axis(), weight.kind());
        List<Metric> sums = List.of(
                new Metric(value.axis(), value.kind(), false, false, false, times),
                new Metric(weight.axis(), weight.kind(), false, false));
        cut = outer.cut(new Breakdown.Cut(cases, new Breakdown(sums, List.of(), List.of())));
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) throws IOException {
        double sum = 0;
        double weight = 0;
        for (long which = BOTH; which <= NEITHER; which++) {
            Group group = parent.groups(cut).get(which);
            if (group == null) {
                continue;
            }
            Moments values = group.moments(0);
            boolean weighed = which == BOTH || which == NO_VALUE;
            double weights = weighed ? group.moments(1).sum() : missingWeight * (double) group.count();
            weight += weights;
            if (which == BOTH) {
                sum += values.products();
            } else {
                sum += which == NO_WEIGHT ? values.sum() * missingWeight : missingValue * weights;
            }
        }
        return WireResults.weightedAvg(empty, format, sum, weight);
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        return TermsOrder.byResult(this, own);
    }
}
