package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.InternalAvg;
import org.elasticsearch.search.aggregations.metrics.InternalExtendedStats;
import org.elasticsearch.search.aggregations.metrics.InternalStats;
import org.elasticsearch.search.aggregations.metrics.InternalValueCount;
import org.elasticsearch.search.aggregations.metrics.Max;
import org.elasticsearch.search.aggregations.metrics.Min;
import org.elasticsearch.search.aggregations.metrics.Sum;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;

/** One of {@code min}, {@code max}, {@code sum}, {@code avg}, {@code value_count} and the two kinds of stats. */
final class MetricPanel implements Panel {
    /** From here on, Elasticsearch's sum of whole numbers is rounded in a way that depends on their order. */
    private static final double EXACT_SUMS = 0x1p53;

    private static final double FINITE_SUMS = 0x1p1020;

    /** What else {@code extended_stats} orders by in the same way on a shard as in the response. */
    private static final Set<String> SPREADS = Set.of(
            "sum_of_squares",
            "variance",
            "variance_population",
            "std_deviation",
            "std_deviation_population",
            "std_upper",
            "std_lower");

    private record Numbers(long count, double sum, double squares, double min, double max) {}

    private final ValuesSourceAggregationBuilder<?> request;
    private final String type;
    private final PanelField field;
    private final Metric metric;
    private final int index;
    private final double greatestSize;
    private final double missing;
    private final Lacking lacking;
    private final boolean stats;
    private final double sigma;

    MetricPanel(ValuesSourceAggregationBuilder<?> request, Aggregator stock, Panels outer) throws IOException {
        this.request = request;
        type = request.getType();
        field = outer.fields.measured(request);
        boolean counts = type.equals("value_count");
        boolean extended = type.equals("extended_stats");
        stats = extended || type.equals("stats");
        sigma = extended ? ((InternalExtendedStats) stock.buildEmptyAggregation()).getSigma() : 0;
        if (!outer.fields.keepsRepeatedTerms()) {
            field.checkNoRepeatedTerms();
        }
        boolean sums = stats || type.equals("sum") || type.equals("avg");
        if (!counts && !field.numeric().isExact() && sums) {
            throw new Declined("[" + request.getName() + "] sums a date_nanos field");
        }
        metric = new Metric(
                field.axis(),
                sums ? field.kind() : null,
                stats || type.equals("min"),
                stats || type.equals("max"),
                extended,
                null);
        index = outer.metric(metric);
        greatestSize = sums ? outer.fields.greatestSize(field) : 0;
        Number given = counts ? null : field.missingNumber();
        missing = given == null ? 0 : given.doubleValue();
        lacking = Lacking.of(field, outer);
    }

    private Numbers numbers(Group parent) {
        Moments moments = parent.moments(index);
        boolean hasExtremes = moments.least() <= moments.greatest();
        double min = hasExtremes ? field.toDouble(moments.least()) : Double.POSITIVE_INFINITY;
        double max = hasExtremes ? field.toDouble(moments.greatest()) : Double.NEGATIVE_INFINITY;
        long count = moments.count();
        double sum = moments.sum();
        double squares = metric.squares() ? moments.squares() : 0;
        long without = lacking.documents(parent);
        if (without > 0) {
            count += without;
            sum += missing * (double) without;
            squares += missing * missing * (double) without;
            min = Math.min(min, missing);
            max = Math.max(max, missing);
        }
        if (metric.sum() != null && count > 0) {
            boolean whole = !field.isFloating() && missing % 1 == 0;
            double most = greatestSize * (double) count;
            if (!(most < (whole ? EXACT_SUMS : FINITE_SUMS)) || (metric.squares() && !(most * most < FINITE_SUMS))) {
                throw new Declined("the sum of [" + request.getName() + "] may be too large to be exact");
            }
        }
        // Of the two zeros, stats keeps whichever it meets first.
        if (stats && (min == 0 || max == 0) && Double.compare(min, 0.0) < 0 && field.isFloating()) {
            throw new Declined("[" + field.column().name() + "] may hold a negative zero");
        }
        return new Numbers(count, sum, squares, min, max);
    }

    @Override
    public InternalAggregation build(Group parent, Meter meter) {
        Numbers found = numbers(parent);
        String name = request.getName();
        Map<String, Object> metadata = request.getMetadata();
        return switch (type) {
            case "min" -> new Min(name, found.min, field.format(), metadata);
            case "max" -> new Max(name, found.max, field.format(), metadata);
            case "sum" -> new Sum(name, found.sum, field.format(), metadata);
            case "avg" -> new InternalAvg(name, found.sum, found.count, field.format(), metadata);
            case "stats" ->
                new InternalStats(name, found.count, found.sum, found.min, found.max, field.format(), metadata);
            case "extended_stats" ->
                new InternalExtendedStats(
                        name,
                        found.count,
                        found.sum,
                        found.min,
                        found.max,
                        found.squares,
                        sigma,
                        field.format(),
                        metadata);
            default -> new InternalValueCount(name, found.count, metadata);
        };
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        String part = stats ? Objects.requireNonNullElse(own.key(), own.metric()) : type;
        ToDoubleFunction<Numbers> value = switch (part) {
            case "min" -> Numbers::min;
            case "max" -> Numbers::max;
            case "sum" -> Numbers::sum;
            case "avg" -> found -> found.sum / (double) found.count;
            case "count", "value_count" -> found -> (double) found.count;
            default -> null;
        };
        if (value != null) {
            return bucket -> value.applyAsDouble(numbers(bucket));
        }
        if (!SPREADS.contains(part)) {
            throw new Declined("buckets cannot be ordered by [" + own.name() + "." + part + "]");
        }
        return TermsOrder.byResult(this, own);
    }

    @Override
    public boolean isMeasured() {
        return !lacking.counts();
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return query.columns() == 0 && !lacking.counts() && (type.equals("min") || type.equals("max"));
    }
}
