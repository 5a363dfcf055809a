package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.host.Declined;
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
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.InternalAvg;
import org.elasticsearch.search.aggregations.metrics.InternalStats;
import org.elasticsearch.search.aggregations.metrics.InternalValueCount;
import org.elasticsearch.search.aggregations.metrics.Max;
import org.elasticsearch.search.aggregations.metrics.Min;
import org.elasticsearch.search.aggregations.metrics.Sum;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;

/** One of {@code min}, {@code max}, {@code sum}, {@code avg}, {@code stats} and {@code value_count}. */
final class MetricPanel implements Panel {
    /** From here on, Elasticsearch's sum of whole numbers is rounded in a way that depends on their order. */
    private static final double EXACT_SUMS = 0x1p53;

    private static final double FINITE_SUMS = 0x1p1020;

    private record Numbers(long count, double sum, double min, double max) {}

    private final ValuesSourceAggregationBuilder<?> request;
    private final String type;
    private final PanelField field;
    private final Metric metric;
    private final int index;
    private final double greatestSize;
    private final double missing;

    /** The cut that counts the documents with no value, or -1 if they do not count. */
    private final int lacking;

    MetricPanel(ValuesSourceAggregationBuilder<?> request, Aggregator stock, Panels outer) throws IOException {
        this.request = request;
        type = request.getType();
        field = outer.fields.measured(request);
        boolean counts = type.equals("value_count");
        boolean stats = type.equals("stats");
        boolean sums = stats || type.equals("sum") || type.equals("avg");
        if (!counts && !field.numeric().isExact() && sums) {
            throw new Declined("[" + request.getName() + "] sums a date_nanos field");
        }
        metric = new Metric(
                field.axis(), sums ? field.kind() : null, stats || type.equals("min"), stats || type.equals("max"));
        index = outer.metric(metric);
        greatestSize = LongStream.of(sums ? outer.fields.extremeKeys(field) : new long[0])
                .mapToDouble(field::toDouble)
                .map(Math::abs)
                .max()
                .orElse(0);
        Number given = counts ? null : field.missingNumber();
        missing = given == null ? 0 : given.doubleValue();
        lacking = field.config().missing() == null
                ? -1
                : outer.cut(new Breakdown.Cut(
                        new Grouper.Criteria(
                                List.of(Criterion.exists(field.axis()).not())),
                        Breakdown.COUNT));
    }

    private Numbers numbers(Group parent) {
        Moments moments = parent.moments(index);
        boolean hasExtremes = moments.least() <= moments.greatest();
        double min = hasExtremes ? field.toDouble(moments.least()) : Double.POSITIVE_INFINITY;
        double max = hasExtremes ? field.toDouble(moments.greatest()) : Double.NEGATIVE_INFINITY;
        long count = moments.count();
        double sum = moments.sum();
        Group without = lacking < 0 ? null : parent.groups(lacking).get(0L);
        if (without != null) {
            count += without.count();
            sum += missing * (double) without.count();
            min = Math.min(min, missing);
            max = Math.max(max, missing);
        }
        if (metric.sum() != null && count > 0) {
            double size = min <= max ? Math.max(greatestSize, Math.max(-min, max)) : greatestSize;
            boolean whole = !field.isFloating() && missing % 1 == 0;
            if (!(size * (double) count < (whole ? EXACT_SUMS : FINITE_SUMS))) {
                throw new Declined("the sum of [" + request.getName() + "] may be too large to be exact");
            }
        }
        // Of the two zeros, stats keeps whichever it meets first.
        if (type.equals("stats") && (min == 0 || max == 0) && Double.compare(min, 0.0) < 0 && field.isFloating()) {
            throw new Declined("[" + field.column().name() + "] may hold a negative zero");
        }
        return new Numbers(count, sum, min, max);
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
            default -> new InternalValueCount(name, found.count, metadata);
        };
    }

    @Override
    public ToDoubleFunction<Group> sortValue(AggregationPath.PathElement own, List<AggregationPath.PathElement> rest) {
        String part = type.equals("stats") ? Objects.requireNonNullElse(own.key(), own.metric()) : type;
        ToDoubleFunction<Numbers> value = switch (part) {
            case "min" -> Numbers::min;
            case "max" -> Numbers::max;
            case "sum" -> Numbers::sum;
            case "avg" -> found -> found.sum / (double) found.count;
            default -> found -> (double) found.count;
        };
        return bucket -> value.applyAsDouble(numbers(bucket));
    }

    @Override
    public boolean isMeasured() {
        return lacking < 0;
    }

    @Override
    public boolean isCountedByIndex(Criterion query) {
        return query.columns() == 0 && lacking < 0 && (type.equals("min") || type.equals("max"));
    }
}
