package dev.rangebox.elasticsearch.aggregations.panels;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.Aggregator;
import org.elasticsearch.search.aggregations.bucket.composite.CompositeAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.filter.FilterAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.filter.FiltersAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoHashGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.geogrid.GeoTileGridAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.histogram.HistogramAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.missing.MissingAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.range.DateRangeAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.range.RangeAggregationBuilder;
import org.elasticsearch.search.aggregations.bucket.terms.TermsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.AvgAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.CardinalityAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.ExtendedStatsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.GeoBoundsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.GeoCentroidAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.MaxAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.MinAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.PercentileRanksAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.PercentilesAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.StatsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.SumAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.TopHitsAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.ValueCountAggregationBuilder;
import org.elasticsearch.search.aggregations.metrics.WeightedAvgAggregationBuilder;
import org.jspecify.annotations.Nullable;

/**
 * A type of aggregation that a box may answer, with the rough time that Elasticsearch's own aggregator takes for a hit.
 * The times are from the dashboard benchmark. Within another aggregation's buckets, most take a slower path.
 *
 * @param topNanos the time at the top level
 * @param nestedNanos the time within another aggregation
 */
record PanelKind(Maker<AggregationBuilder> maker, double topNanos, double nestedNanos) {
    /** Makes the panel of an aggregation, which adds what it needs to those beside it. */
    interface Maker<B> {
        Panel make(B request, Aggregator stock, Panels outer) throws IOException;
    }

    private static final Map<Class<?>, PanelKind> KINDS = new HashMap<>();

    static {
        add(TermsAggregationBuilder.class, TermsPanel::new, 12, 45);
        add(DateHistogramAggregationBuilder.class, HistogramPanel::of, 12, 45);
        add(HistogramAggregationBuilder.class, HistogramPanel::of, 14, 45);
        add(RangeAggregationBuilder.class, FiltersPanel::of, 14, 20);
        add(DateRangeAggregationBuilder.class, FiltersPanel::of, 14, 20);
        add(FiltersAggregationBuilder.class, FiltersPanel::of, 14, 25);
        add(FilterAggregationBuilder.class, FilterPanel::of, 10, 14);
        add(MissingAggregationBuilder.class, FilterPanel::of, 8, 10);
        add(CompositeAggregationBuilder.class, CompositePanel::of, 25, 25);
        add(GeoTileGridAggregationBuilder.class, GeoGridPanel::new, 50, 70);
        add(GeoHashGridAggregationBuilder.class, GeoGridPanel::new, 35, 55);
        add(MinAggregationBuilder.class, MetricPanel::new, 8, 10);
        add(MaxAggregationBuilder.class, MetricPanel::new, 8, 10);
        add(SumAggregationBuilder.class, MetricPanel::new, 8, 10);
        add(AvgAggregationBuilder.class, MetricPanel::new, 10, 12);
        add(StatsAggregationBuilder.class, MetricPanel::new, 12, 14);
        add(ExtendedStatsAggregationBuilder.class, MetricPanel::new, 14, 16);
        add(WeightedAvgAggregationBuilder.class, WeightedAvgPanel::of, 16, 18);
        add(GeoCentroidAggregationBuilder.class, CentroidPanel::new, 14, 15);
        add(GeoBoundsAggregationBuilder.class, BoundsPanel::new, 14, 15);
        add(PercentilesAggregationBuilder.class, PercentilesPanel::new, 20, 35);
        add(PercentileRanksAggregationBuilder.class, PercentilesPanel::new, 20, 35);
        add(TopHitsAggregationBuilder.class, TopHitsPanel::new, 25, 50);
        add(ValueCountAggregationBuilder.class, MetricPanel::new, 6, 8);
        add(CardinalityAggregationBuilder.class, CardinalityPanel::new, 14, 35);
    }

    private static <B> void add(Class<B> type, Maker<B> maker, double topNanos, double nestedNanos) {
        Maker<AggregationBuilder> any = (request, stock, outer) -> maker.make(type.cast(request), stock, outer);
        KINDS.put(type, new PanelKind(any, topNanos, nestedNanos));
    }

    /** The kind of an aggregation, or null if no box answers it. */
    static @Nullable PanelKind of(AggregationBuilder request) {
        return KINDS.get(request.getClass());
    }
}
