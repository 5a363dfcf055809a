package dev.rangebox.elasticsearch.aggregations.stock;

import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Measure;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.elasticsearch.host.Declined;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.filter.FilterAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.filter.FiltersAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.range.AbstractRangeBuilder;
import org.elasticsearch.search.aggregations.bucket.terms.TermsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.CardinalityAggregationBuilder;
import org.elasticsearch.search.aggregations.support.AggregationPath;
import org.elasticsearch.search.aggregations.support.ValuesSourceAggregationBuilder;
import org.jspecify.annotations.Nullable;

/** The aggregations within one kind of bucket, and the summary that they need of each. */
final class Panels {
    private static final long BUCKET_BYTES = 64;
    private static final long RESULT_BYTES = 96;

    private interface Maker {
        Panel make(AggregationBuilder request, Aggregator stock, Panels outer) throws IOException;
    }

    private static final Map<String, Maker> MAKERS = makers();

    final PanelFields fields;
    private final Map<String, Panel> members = new LinkedHashMap<>();
    private final List<Measure> measures = new ArrayList<>();
    private final List<Summary.Split> splits = new ArrayList<>();

    Panels(PanelFields fields) {
        this.fields = fields;
    }

    private static Map<String, Maker> makers() {
        Map<String, Maker> makers = new HashMap<>();
        makers.put(
                "date_histogram",
                (r, stock, outer) -> HistogramPanel.of((DateHistogramAggregationBuilder) r, stock, outer));
        makers.put("histogram", (r, stock, outer) -> HistogramPanel.of((HistogramAggregationBuilder) r, stock, outer));
        makers.put("filters", (r, stock, outer) -> FiltersPanel.of((FiltersAggregationBuilder) r, stock, outer));
        makers.put("filter", (r, stock, outer) -> new FilterPanel((FilterAggregationBuilder) r, stock, outer));
        makers.put("terms", (r, stock, outer) -> new TermsPanel((TermsAggregationBuilder) r, stock, outer));
        makers.put(
                "cardinality",
                (r, stock, outer) -> new CardinalityPanel((CardinalityAggregationBuilder) r, stock, outer));
        for (String type : List.of("range", "date_range")) {
            makers.put(type, (r, stock, outer) -> FiltersPanel.of((AbstractRangeBuilder<?, ?>) r, stock, outer));
        }
        for (String type : List.of("geotile_grid", "geohash_grid")) {
            makers.put(type, (r, stock, outer) -> new GeoGridPanel((GeoGridAggregationBuilder) r, stock, outer));
        }
        for (String type : List.of("min", "max", "sum", "avg", "stats", "value_count")) {
            makers.put(type, (r, stock, outer) -> new MetricPanel((ValuesSourceAggregationBuilder<?>) r, outer));
        }
        return Map.copyOf(makers);
    }

    /** Whether an aggregation and all within it are of types that a box may answer. */
    static boolean isOfKnownTypes(AggregationBuilder request) {
        return MAKERS.containsKey(request.getType())
                && request.getSubAggregations().stream().allMatch(Panels::isOfKnownTypes);
    }

    /** The panels of an aggregation's own aggregations. */
    Panels within(AggregationBuilder request, Aggregator stock) throws IOException {
        Panels inner = new Panels(fields);
        for (AggregationBuilder sub : request.getSubAggregations()) {
            inner.add(sub, stock.subAggregator(sub.getName()));
        }
        return inner;
    }

    /** Adds an aggregation, with Elasticsearch's aggregator for it. That gives only the form of its result. */
    Panel add(AggregationBuilder request, Aggregator stock) throws IOException {
        Maker maker = MAKERS.get(request.getType());
        if (maker == null) {
            throw new Declined(
                    "[" + request.getName() + "] is a [" + request.getType() + "] aggregation, which no box answers");
        }
        Panel panel = maker.make(request, stock, this);
        members.put(request.getName(), panel);
        return panel;
    }

    /** Adds to the measure of a column, and returns its index. */
    int measure(Measure wanted) {
        for (int index = 0; index < measures.size(); index++) {
            Measure known = measures.get(index);
            if (known.column() == wanted.column()) {
                measures.set(
                        index,
                        new Measure(
                                known.column(),
                                known.sum() == null ? wanted.sum() : known.sum(),
                                known.least() || wanted.least(),
                                known.greatest() || wanted.greatest()));
                return index;
            }
        }
        measures.add(wanted);
        return measures.size() - 1;
    }

    /** Adds a split, and returns its index. */
    int split(Summary.Split split) {
        splits.add(split);
        return splits.size() - 1;
    }

    Summary summary() {
        return new Summary(measures, splits);
    }

    /** The member that an order's path starts with. */
    Panel first(List<AggregationPath.PathElement> path) {
        Panel member = members.get(path.getFirst().name());
        if (member == null) {
            throw new Declined(
                    "buckets cannot be ordered by [" + path.getFirst().name() + "]");
        }
        return member;
    }

    ToDoubleFunction<Bucket> sortValue(List<AggregationPath.PathElement> path) {
        return first(path).sortValue(path.getFirst(), path.subList(1, path.size()));
    }

    /** The results within one bucket, which is null if it has no document. */
    InternalAggregations build(@Nullable Bucket bucket, Guard guard) throws IOException {
        guard.proceed(BUCKET_BYTES + RESULT_BYTES * members.size());
        if (members.isEmpty()) {
            return InternalAggregations.EMPTY;
        }
        Bucket documents = bucket == null ? new Bucket(0L, summary()) : bucket;
        List<InternalAggregation> results = new ArrayList<>(members.size());
        for (Panel member : members.values()) {
            results.add(member.build(documents, guard));
        }
        return InternalAggregations.from(results);
    }
}
